// Says why a search may have missed what the user meant. It changes no result.

import { isAscii, isUtf8 } from 'node:buffer';
import { ByteQueue } from '../input/byte-queue.js';
import { cached } from '../input/cache.js';
import { compileSet } from '../set/index.js';
import { Scanner } from '../stream/classes.js';
import type { Seekable } from '../stream/source.js';
import { stripNeedle } from '../text/accents.js';
import type { TextFormat } from '../text/decoding.js';
import type { Encoding } from '../text/encodings.js';
import type { MatchColumns, NeedleSet } from '../types.js';
import { SAMPLE_LENGTH } from './line-ends.js';
import type { Needles } from './needles.js';
import type { Operand } from './operands.js';
import type { Settings } from './settings.js';

/** Looking for a hint costs more than a small file's search, so in a tree only the first get one. */
const MAX_FILES = 32;
/** Of a long list, the first needles tell enough. */
const MAX_NEEDLES_READ = 1000;
const NOT_ASCII = /[\x80-\uffff]/;

/** The needles in the normal form `form`, where that differs from theirs. */
interface OtherForm {
  readonly form: string;
  readonly texts: readonly string[];
  readonly set: NeedleSet;
}

export class Hints {
  /** Needles that are bytes mean what they are, so these are only those of text. */
  readonly texts: readonly string[];
  readonly nonAsciiTexts: readonly string[];
  private readonly isWanted: boolean;
  private readonly otherForms: Map<Encoding, OtherForm[]> = new Map();
  private filesSeen: number = 0;
  private hasMatched: boolean = false;
  /** It is told only if nothing at all is found. */
  private whyNothing: string | undefined;
  /** It is told whatever is found. */
  private missed: { readonly name: string; readonly cause: string } | undefined;

  constructor(
    private readonly needles: Needles,
    readonly settings: Settings,
  ) {
    const texts = settings.hex ? [] : needles.raw.filter((needle) => typeof needle === 'string');
    this.texts = texts.slice(0, MAX_NEEDLES_READ);
    this.nonAsciiTexts = texts
      .filter((text: string) => NOT_ASCII.test(text))
      .slice(0, MAX_NEEDLES_READ);
    this.isWanted = settings.mode !== 'quiet' && settings.limit > 0 && !settings.shard;
  }

  /** Whether the next file may give a hint. */
  get wantsFile(): boolean {
    if (!this.isWanted || this.missed || this.filesSeen >= MAX_FILES) return false;
    return this.nonAsciiTexts.length > 0 || (!this.hasMatched && !this.whyNothing);
  }

  /** `head` is the file's first bytes. */
  forFile({ name }: Operand, head: Uint8Array, format: TextFormat): FileHints | undefined {
    if (!this.wantsFile) return undefined;
    this.filesSeen++;
    const { encoding } = format;
    const forms = cached(this.otherForms, encoding, () => this.inOtherForms(encoding));
    return new FileHints(this, `${name}`, head, format, forms);
  }

  endFile(file: FileHints | undefined, hasMatched: boolean): void {
    this.hasMatched ||= hasMatched;
    const whyNothing = this.hasMatched ? undefined : file?.explainNothing();
    if (whyNothing) this.whyNothing ??= `${file?.name}: nothing found, but ${whyNothing}`;
    const cause = whyNothing ? undefined : file?.explainMiss(hasMatched && !this.needles.isSet);
    if (file && cause) this.missed ??= { name: file.name, cause };
  }

  /** The lines for standard error. */
  conclude(isFound: boolean): string[] {
    const { needles, missed } = this;
    if (!this.isWanted) return [];
    const isNothing = !isFound && !this.hasMatched;
    const miss =
      missed &&
      `${missed.name}: ${isNothing ? 'nothing found, but' : 'matches may be missing, since'} ${missed.cause}`;
    const hint = isNothing
      ? (needles.likelyMistake ?? miss ?? this.whyNothing ?? needles.possibleMistake)
      : miss;
    return hint ? [...needles.warnings, hint] : needles.warnings;
  }

  private inOtherForms(encoding: Encoding): OtherForm[] {
    const { ignoreCase, ignoreAccents, wholeWord, engine } = this.settings;
    const given = new Set(this.nonAsciiTexts);
    return ['NFC', 'NFD'].flatMap((form: string): OtherForm[] => {
      const others = this.nonAsciiTexts
        .map((needle: string): string => needle.normalize(form))
        .filter((other: string): boolean => !given.has(other) && [...other].every(encoding.holds))
        .filter((other: string): boolean => !ignoreAccents || !formsDifferInAccents(other));
      const options = { encoding: encoding.name, ignoreCase, wholeWord, engine };
      return others.length > 0 ? [{ form, texts: others, set: compileSet(others, options) }] : [];
    });
  }
}

class FileHints {
  /** Whether UTF-8 was only assumed. */
  private readonly isGuess: boolean;
  private readonly head: Uint8Array;
  /** The first stretch that is not ASCII. It matters only for a needle that is not ASCII either. */
  private readonly nonAscii: ByteQueue = new ByteQueue();
  private readonly needsNonAscii: boolean;
  private readonly scanners: (OtherForm & { scanner: Scanner<MatchColumns> })[];
  private bytesWatched: number = 0;
  private found: { readonly form: string; readonly text: string } | undefined;

  constructor(
    private readonly hints: Hints,
    readonly name: string,
    head: Uint8Array,
    private readonly format: TextFormat,
    otherForms: readonly OtherForm[],
  ) {
    this.isGuess = hints.settings.encoding === undefined && format.markLength === 0;
    this.head = new Uint8Array(head.subarray(0, SAMPLE_LENGTH));
    this.needsNonAscii = this.isGuess && hints.nonAsciiTexts.length > 0;
    this.scanners = otherForms.map((other: OtherForm) => ({
      ...other,
      scanner: new Scanner(other.set, { limit: 1 }),
    }));
  }

  watch(chunk: Uint8Array): void {
    const { nonAscii } = this;
    this.bytesWatched += chunk.length;
    if (this.needsNonAscii && (nonAscii.length > 0 || !isAscii(chunk))) {
      const start = nonAscii.length > 0 ? 0 : chunk.findIndex((byte: number) => byte > 0x7f);
      const end = Math.min(start + SAMPLE_LENGTH - nonAscii.length, chunk.length);
      nonAscii.append(chunk, start, end);
    }
    for (const other of this.scanners) this.note(other, other.scanner.push(chunk));
  }

  private note({ form, texts }: OtherForm, { indexes }: MatchColumns): void {
    if (indexes.length > 0) this.found ??= { form, text: texts[indexes[0]] };
  }

  /** For a search that has passed only its first chunks by `watch`, and left the rest to threads. */
  async watchRest(file: Seekable): Promise<void> {
    const wantsSample = (): boolean => this.needsNonAscii && this.nonAscii.length < SAMPLE_LENGTH;
    const source = file.read({ start: this.bytesWatched, end: Infinity });
    while (this.found === undefined && (this.scanners.length > 0 || wantsSample())) {
      const chunk = await source.read();
      if (chunk === undefined) break;
      this.watch(chunk);
    }
    await source.close();
  }

  /** Why no needle at all could be found. */
  explainNothing(): string | undefined {
    const { head, hints } = this;
    const start = Buffer.from(head.subarray(0, 8)).toString('hex');
    const compression = COMPRESSIONS.find(({ magic }): boolean => start.startsWith(magic));
    if (compression)
      return `it is a ${compression.name} file, whose text is compressed; pipe it through ${compression.tool}`;
    if (hints.texts.length === 0) return undefined;
    if (this.format.encoding.name === 'utf-16le' && head[2] === 0 && head[3] === 0)
      return 'the text looks like UTF-32, which --encoding does not take; convert it to UTF-8';
    const utf16 =
      this.isGuess &&
      ['utf-16le', 'utf-16be'].find((name: string): boolean =>
        looksLikeUtf16(head, name, hints.texts, hints.settings.ignoreCase),
      );
    return utf16
      ? `the text looks like UTF-16 without a byte-order mark; try --encoding ${utf16}`
      : undefined;
  }

  /** Why a needle that is not ASCII may have been missed. `isKnownUtf8` says that the search has shown that. */
  explainMiss(isKnownUtf8: boolean): string | undefined {
    for (const other of this.scanners) this.note(other, other.scanner.end());
    if (this.found !== undefined) {
      const { form, text } = this.found;
      const [file, needle] =
        form === 'NFD' ? ['decomposed', 'composed'] : ['composed', 'decomposed'];
      return formsDifferInAccents(text)
        ? `the file has this text with ${file} accents (${form}), and the needle's are ${needle}; try --ignore-accents`
        : `the file has this text ${file} (${form}), and the needle is ${needle}; give the needle in ${form}, as by copying it from the file`;
    }
    if (isKnownUtf8 || !looksLikeCodePage(this.nonAscii.view())) return undefined;
    const example = /[\u0400-\u04ff]/.test(this.hints.nonAsciiTexts.join(''))
      ? 'windows-1251'
      : 'windows-1252';
    return `the text is not UTF-8 and looks like a legacy code page; name it with --encoding, such as --encoding ${example}`;
  }
}

/** Whether --ignore-accents makes its normal forms the same. It does not for Hangul or kana. */
function formsDifferInAccents(text: string): boolean {
  // The space keeps a needle of marks alone from being refused.
  const bare = (form: string): string => stripNeedle(` ${text}`.normalize(form), () => 'needle');
  return bare('NFC') === bare('NFD');
}

/** Below the tab: text has no such bytes, but in UTF-16 they are the high half of many letters. */
const MAX_HIGH_HALF = 8;
const NOT_TEXT = /(?![\t\n\f\r])[\p{Cc}\p{Co}\p{Cn}\ufffd]/u;
const COMPRESSIONS = [
  { name: 'gzip', magic: '1f8b08', tool: 'gzip -dc' },
  { name: 'zip', magic: '504b0304', tool: 'unzip -p' },
  { name: 'zstd', magic: '28b52ffd', tool: 'zstd -dc' },
  { name: 'xz', magic: 'fd377a585a00', tool: 'xz -dc' },
];

function looksLikeUtf16(
  head: Uint8Array,
  encoding: string,
  needles: readonly string[],
  ignoreCase: boolean,
): boolean {
  if (NOT_TEXT.test(new TextDecoder(encoding).decode(head, { stream: true }))) return false;
  const highHalves = [0, 0];
  for (let index = 0; index < head.length; index++)
    if (head[index] <= MAX_HIGH_HALF) highHalves[index & 1]++;
  const [high, low] = encoding === 'utf-16be' ? highHalves : highHalves.reverse();
  // Chinese has few such halves, but then the needle itself can tell.
  return (
    high > 2 * low ||
    (!isValidUtf8(head) && compileSet(needles, { encoding, ignoreCase }).includes(head))
  );
}

function looksLikeCodePage(sample: Uint8Array): boolean {
  return !isValidUtf8(sample) && sample.every((byte: number): boolean => byte > MAX_HIGH_HALF);
}

/** The end of a sample may cut a character. */
function isValidUtf8(sample: Uint8Array): boolean {
  if (sample.length < SAMPLE_LENGTH) return isUtf8(sample);
  return [0, 1, 2, 3].some((cut: number): boolean =>
    isUtf8(sample.subarray(0, sample.length - cut)),
  );
}
