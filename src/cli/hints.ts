// Explains a search that found nothing, where the file may hold the needle in other bytes.

import { isAscii, isUtf8 } from 'node:buffer';
import type { TextFormat } from '../lines/text-format.js';
import type { Query } from '../search/query.js';
import { compileSet } from '../set/index.js';
import { ByteQueue } from '../stream/byte-queue.js';
import type { Source } from '../stream/reading.js';
import { Scanner } from '../stream/scanner.js';
import type { MatchColumns } from '../types.js';
import type { Settings } from './arguments.js';
import { SAMPLE_LENGTH } from './head.js';

/** Below the tab: text has no such bytes, but in UTF-16 they are the high half of many letters. */
const MAX_HIGH_HALF = 8;
/** Of a long list, the first needles tell enough. */
const MAX_NEEDLES = 1000;
const NOT_TEXT = /(?![\t\n\f\r])[\p{Cc}\p{Co}\p{Cn}\ufffd]/u;

export class Hints {
  private readonly needles: readonly string[];
  private readonly settings: Settings;
  private readonly format: TextFormat;
  /** Whether UTF-8 was only assumed. */
  private readonly isGuess: boolean;
  private readonly head: Uint8Array;
  /** The first stretch that is not ASCII. It matters only for a needle that is not ASCII either. */
  private readonly foreign: ByteQueue = new ByteQueue();
  private readonly needsForeign: boolean;
  private readonly spellings: { form: string; scanner: Scanner<MatchColumns> }[];
  private foundForm: string | undefined;

  private constructor(
    needles: readonly string[],
    head: Uint8Array,
    format: TextFormat,
    settings: Settings,
  ) {
    this.needles = needles;
    this.settings = settings;
    this.format = format;
    this.isGuess = settings.encoding === undefined && format.markLength === 0;
    this.head = new Uint8Array(head.subarray(0, SAMPLE_LENGTH));
    this.needsForeign = this.isGuess && /[\x80-\uffff]/.test(needles.join(''));
    const { ignoreCase, wholeWord, engine } = settings;
    const { encoding } = format;
    this.spellings = ['NFC', 'NFD'].flatMap((form: string) => {
      const others = needles
        .map((needle: string): string => needle.normalize(form))
        .filter(
          (other: string, index: number) =>
            other !== needles[index] && [...other].every(encoding.holds),
        );
      if (others.length === 0) return [];
      const set = compileSet(others, { encoding: encoding.name, ignoreCase, wholeWord, engine });
      return [{ form, scanner: new Scanner(set, { limit: 1 }) }];
    });
  }

  /** Needles that are bytes mean what they are, and get no hints. */
  static create(
    query: Query,
    head: Uint8Array,
    format: TextFormat,
    settings: Settings,
  ): Hints | undefined {
    const texts = [query.source]
      .flat()
      .filter((source: unknown): source is string => typeof source === 'string');
    return texts.length > 0
      ? new Hints(texts.slice(0, MAX_NEEDLES), head, format, settings)
      : undefined;
  }

  watch(chunk: Uint8Array): void {
    const { foreign } = this;
    if (this.needsForeign && (foreign.length > 0 || !isAscii(chunk))) {
      const start = foreign.length > 0 ? 0 : chunk.findIndex((byte: number) => byte > 0x7f);
      foreign.append(chunk, start, Math.min(start + SAMPLE_LENGTH - foreign.length, chunk.length));
    }
    for (const { form, scanner } of this.spellings) {
      if (scanner.push(chunk).offsets.length > 0) this.foundForm = form;
    }
  }

  /** For a search that did not pass its chunks by `watch`. */
  async watchAll(source: Source<Uint8Array>): Promise<void> {
    if (!this.needsForeign && this.spellings.length === 0) return;
    for (let chunk = await source.read(); chunk; chunk = await source.read()) this.watch(chunk);
  }

  explain(): string | undefined {
    for (const { form, scanner } of this.spellings)
      if (scanner.end().offsets.length > 0) this.foundForm = form;
    if (this.foundForm !== undefined) {
      const [file, needle] =
        this.foundForm === 'NFD' ? ['decomposed', 'composed'] : ['composed', 'decomposed'];
      return `the file has this text with ${file} accents (${this.foundForm}), but the needle's are ${needle}; normalise the needle to ${this.foundForm}`;
    }
    if (this.format.encoding.name === 'utf-16le' && this.head[2] === 0 && this.head[3] === 0) {
      return 'the text looks like UTF-32, which --encoding does not take; convert it to UTF-8';
    }
    if (!this.isGuess) return undefined;
    const utf16 = ['utf-16le', 'utf-16be'].find((name: string): boolean => this.looksLike(name));
    if (utf16)
      return `the text looks like UTF-16 without a byte-order mark; try --encoding ${utf16}`;
    if (!looksLikeCodePage(this.foreign.peek())) return undefined;
    const example = /\p{Script=Cyrillic}/u.test(this.needles.join(''))
      ? 'windows-1251'
      : 'windows-1252';
    return `the text is not UTF-8 and looks like a legacy code page; name it with --encoding, such as --encoding ${example}`;
  }

  private looksLike(encoding: string): boolean {
    const { head, needles, settings } = this;
    const highHalves = [0, 0];
    head.forEach((byte: number, index: number): void => {
      if (byte <= MAX_HIGH_HALF) highHalves[index & 1]++;
    });
    const [high, low] = encoding === 'utf-16be' ? highHalves : highHalves.reverse();
    if (NOT_TEXT.test(new TextDecoder(encoding).decode(head, { stream: true }))) return false;
    // Chinese has few such halves, but then the needle itself can tell.
    const options = { encoding, ignoreCase: settings.ignoreCase };
    return high > 2 * low || (!isValidUtf8(head) && compileSet(needles, options).includes(head));
  }
}

function looksLikeCodePage(sample: Uint8Array): boolean {
  return !isValidUtf8(sample) && sample.every((byte: number): boolean => byte > MAX_HIGH_HALF);
}

/** The end of a full sample may cut a character. */
function isValidUtf8(sample: Uint8Array): boolean {
  if (sample.length < SAMPLE_LENGTH) return isUtf8(sample);
  return [0, 1, 2, 3].some((cut: number): boolean =>
    isUtf8(sample.subarray(0, sample.length - cut)),
  );
}
