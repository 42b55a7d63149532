// The finder for one needle. It runs the core's search, and hands in what strings, case and wildcards need.

import { inTypeScript } from '../core/boyer-moore.js';
import { viewRange } from '../core/bytes.js';
import type { GroupSkip } from '../core/groups.js';
import { inKernel, suitsKernel } from '../core/in-kernel.js';
import { min } from '../core/numbers.js';
import { Pattern } from '../core/pattern.js';
import { BYTE_READER, type Reader, search } from '../core/search.js';
import type { BasicFinder } from '../finder/finder.js';
import type { Matches } from '../finder/matches.js';
import { copiesNatively, writeCodeUnits } from '../input/host.js';
import type { Text } from '../input/text.js';
import { placeText, workspaceFor } from '../kernel/placing.js';
import type { EngineChoice } from '../types.js';
import type { EncodedNeedle } from './encoded-needle.js';
import { FoldedPattern, foldedKernel } from './folded-pattern.js';
import { byMask, MaskedPattern } from './masked-pattern.js';
import { type HostSearch, hostSearchFor, StringGroupSkip } from './strings.js';

/** On fewer bytes, the host has searched a string before Node has begun to copy it. */
const MIN_STRING_TO_COPY = 4096;
/** A string is read unit by unit, so groups need a longer needle to win there. In bytes. */
const MIN_LENGTH_FOR_STRING_GROUPS = 96;

export class NeedleFinder implements BasicFinder, Reader<Text> {
  readonly maxLength: number = this.needle.bytes.length;
  readonly isUniform: boolean = true;
  readonly margin: number = 0;
  readonly isMasked: boolean = this.needle.wildBits !== undefined;
  readonly nesting: undefined = undefined;
  readonly pattern: Pattern = patternOf(this.needle, this.engine);
  readonly plain: Pattern | undefined =
    this.pattern.ignoredBits || this.pattern.unitSize > 1 ? undefined : this.pattern;
  /** Its first byte does not come again. All of its matches are then wanted, and to list all is quicker than to choose. */
  private readonly neverOverlaps: boolean =
    !this.isMasked && this.needle.bytes.lastIndexOf(this.needle.bytes[0]) === 0;
  private readonly host: HostSearch | undefined = this.source
    ? hostSearchFor(this.source, this.needle)
    : undefined;
  readonly hostNeedle: string | undefined = this.needle.folding ? undefined : this.host?.needle;

  /** `source` is the needle itself, if strings are to be searched. */
  constructor(
    readonly needle: EncodedNeedle,
    readonly engine: EngineChoice,
    readonly source?: string,
  ) {}

  find(text: Text, from: number, stop: number, end: number, matches: Matches): number {
    const { pattern, maxLength } = this;
    const { count, length } = matches;
    const unitShift = (matches.unitShift = typeof text === 'string' ? 1 : 0);
    const width = 1 + unitShift;
    // In bytes of UTF-16, a match starts at an even offset.
    const odd = pattern.unitSize > width ? 1 : 0;
    const first = width * from + ((matches.origin + from) & odd);
    // A resizable buffer may have shrunk since `end` was read, and stale bytes must not match.
    const last = min(width * (stop - 1), width * min(end, text.length) - maxLength);
    const { overlapping } = matches;
    matches.overlapping ||= this.neverOverlaps;
    search<Text>(pattern, text, first, last - ((last - first) & odd), matches, this);
    matches.overlapping = overlapping;
    if (matches.count > count) matches.noteLengths(length, maxLength >> unitShift);
    return stop;
  }

  searchSlice(pattern: Pattern, text: Text, first: number, last: number, matches: Matches): number {
    // With the engine named, it is the kernel that folds case, even in a short string.
    const host =
      typeof text === 'string' && !(this.engine === 'wasm' && this.needle.folding)
        ? this.host
        : undefined;
    const prefersHost = host && (last - first < MIN_STRING_TO_COPY || !copiesNatively());
    const end = last + this.maxLength;
    const workspace =
      !prefersHost && suitsKernel(pattern, last - first) && workspaceFor(this.engine, text);
    if (workspace && (!pattern.ignoredBits || foldedKernel(workspace))) {
      const address = placeText(workspace, text, first, end, matches.sharedCopy);
      return inKernel(pattern, workspace, address, first, last, matches);
    }
    if (host) return host.search(text as string, first, last, matches);
    if (typeof text !== 'string' && !this.needle.folding)
      return (this.isMasked ? byMask : inTypeScript)(pattern, text, first, last, matches);

    // A folded text is read by characters, so it must start with a code unit. A string must be copied.
    const { origin } = matches;
    matches.origin = matches.offsetOf(first);
    const next = inTypeScript(pattern, bytesOf(text, first, end), 0, last - first, matches);
    matches.origin = origin;
    return first + next;
  }

  skipGroups(pattern: Pattern, text: Text): GroupSkip | undefined {
    if (typeof text !== 'string')
      return this.isMasked ? undefined : BYTE_READER.skipGroups(pattern, text);
    return this.maxLength < MIN_LENGTH_FOR_STRING_GROUPS
      ? undefined
      : new StringGroupSkip(pattern, text);
  }
}

function bytesOf(text: Text, start: number, end: number): Uint8Array {
  if (typeof text !== 'string') return viewRange(text, start, end);
  const bytes = new Uint8Array(end - start);
  writeCodeUnits(text.slice(start >> 1, end >> 1), bytes);
  return bytes;
}

function patternOf(
  { bytes, unitSize, folding, wildBits }: EncodedNeedle,
  engine: EngineChoice,
): Pattern {
  if (wildBits) return new MaskedPattern(bytes, engine, wildBits);
  return folding
    ? new FoldedPattern(bytes, engine, unitSize, folding)
    : new Pattern(bytes, engine, unitSize);
}
