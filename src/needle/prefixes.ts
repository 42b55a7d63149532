import { type Finder, MAX_TAIL, OPEN, type Prefixes, type Walker } from '../finder/finder.js';
import type { Tally } from '../finder/matches.js';
import { Openings } from '../finder/openings.js';
import type { ByteReader } from '../text/folding.js';
import type { Pattern } from './pattern.js';

/** For a shorter needle, trying each start costs less than the table of its groups. */
const MIN_LENGTH_TO_BOUND = 32;
const GROUP_LENGTH = 4;
const SLOT_BITS = 12;

/** `createHeads` gives the pass for the needle's first bytes. */
export function prefixesOfNeedle(pattern: Pattern, createHeads: () => Finder): Prefixes {
  const { bytes, wildBits, folding } = pattern;
  const openings = new Openings(pattern);
  openings.allowNeedle(bytes, folding?.ignoredBits);

  function compare(read: ByteReader, start: number, end: number): number {
    if (end - start >= bytes.length) return 1;
    for (let index = 0; start + index < end; index++)
      if ((read(start + index) & ~(wildBits?.[index] ?? 0)) !== bytes[index]) return index + 1;
    return OPEN;
  }
  if (wildBits) return { openings, compare };
  let heads: Finder | undefined;
  return {
    openings,
    compare,
    boundOpen: bytes.length < MIN_LENGTH_TO_BOUND ? undefined : boundByLastGroup(bytes),
    heads: (): Finder => (heads ??= createHeads()),
    createWalker: (): Walker => new PrefixWalker(pattern),
  };
}

/** The bad-character rule at the text's end: an open prefix ends with the same bytes as the text does. */
function boundByLastGroup(bytes: Uint8Array): NonNullable<Prefixes['boundOpen']> {
  const longest = new Uint16Array(2 ** SLOT_BITS).fill(GROUP_LENGTH - 1);
  const readNeedle = (index: number): number => bytes[index];
  for (let end = GROUP_LENGTH; end <= Math.min(bytes.length, 2 * MAX_TAIL); end++)
    longest[slotOf(readNeedle, end)] = end;
  return (read: ByteReader, end: number): number => longest[slotOf(read, end)];
}

function slotOf(read: ByteReader, end: number): number {
  let group = 0;
  for (let at = end - GROUP_LENGTH; at < end; at++) group = (group << 8) | read(at);
  return Math.imul(group, 0x9e3779b1) >>> (32 - SLOT_BITS);
}

/** Carries the length of the needle's prefix that is matched, as Knuth–Morris–Pratt does. */
export class PrefixWalker implements Walker {
  depth: number = 0;
  stop: number = Infinity;
  private aligned: number = 0;
  private readonly needle: Uint8Array;
  private readonly borders: Int32Array;
  private readonly unitSize: number;

  constructor(pattern: Pattern) {
    this.needle = pattern.bytes;
    this.borders = pattern.prefixFunction();
    this.unitSize = pattern.unitSize;
  }

  begin(start: number): void {
    this.aligned = start;
    this.depth = 0;
  }

  step(byte: number, end: number, tally: Tally): void {
    const { needle, borders } = this;
    let { depth } = this;
    for (; depth > 0 && needle[depth] !== byte; tally.work++) depth = borders[depth];
    if (needle[depth] === byte && ++depth === needle.length) {
      const start = end - depth;
      const counts = start < this.stop && (start - this.aligned) % this.unitSize === 0;
      if (counts) tally.add(start, depth);
      depth = counts && !tally.overlapping ? 0 : borders[depth];
    }
    this.depth = depth;
  }
}
