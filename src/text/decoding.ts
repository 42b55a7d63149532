// From bytes to strings: a file's encoding and byte-order mark, and chunks that cut characters.

import { viewRange } from '../core/bytes.js';
import { cached } from '../input/cache.js';
import { requireGlobal } from '../input/host.js';
import { concatBytes, NO_BYTES } from '../input/text.js';
import { cutLength } from './characters.js';
import { type Encoding, resolveEncoding, textEncoding } from './encodings.js';

const MARKS: Readonly<Record<string, readonly number[]>> = {
  'utf-8': [0xef, 0xbb, 0xbf],
  'utf-16le': [0xff, 0xfe],
  'utf-16be': [0xfe, 0xff],
};
export const MAX_MARK_LENGTH = 3;

export interface TextFormat {
  readonly encoding: Encoding;
  /** 0 without a byte-order mark. */
  readonly markLength: number;
  /** Bytes that are not text become U+FFFD. */
  decode(bytes: Uint8Array): string;
}

/** A label wins over the mark, except that plain `utf-16` leaves the byte order to it. */
export function detectFormat(head: Uint8Array, label: string | undefined): TextFormat {
  const marked = Object.keys(MARKS).find((name: string): boolean =>
    MARKS[name].every((byte: number, index: number): boolean => head[index] === byte),
  );
  const markDecides = label === undefined || (/^utf-?16$/i.test(label) && marked !== 'utf-8');
  const encoding = resolveEncoding(markDecides ? (marked ?? label) : label);
  const markLength = marked === encoding.name ? MARKS[marked].length : 0;
  return { encoding, markLength, decode: decoderFor(encoding) };
}

/** Whether these first bytes are enough to tell if the text has a byte-order mark. */
export function showsMark(head: Uint8Array): boolean {
  return !Object.values(MARKS).some(
    (mark: readonly number[]): boolean =>
      head.length < mark.length &&
      head.every((byte: number, index: number): boolean => byte === mark[index]),
  );
}

const decoders = new Map<Encoding, TextFormat['decode']>();

export function decoderFor(encoding: Encoding): TextFormat['decode'] {
  return cached(decoders, textEncoding(encoding), createDecoder);
}

function createDecoder({ name, characters }: Encoding): TextFormat['decode'] {
  if (characters) return decoderOfCodePage(characters);
  const Decoder = requireGlobal('TextDecoder', 'decoding text');
  const decoder = new Decoder(name, { ignoreBOM: true });
  return (bytes: Uint8Array): string => {
    try {
      return decoder.decode(bytes);
    } catch {
      // A browser refuses memory that is shared or resizable. Asking first would slow every small chunk.
      return decoder.decode(new Uint8Array(bytes));
    }
  };
}

/** Every host allows a call this many. */
const MAX_ARGUMENTS = 8192;

function decoderOfCodePage(characters: string): TextFormat['decode'] {
  const unitOf = Uint16Array.from(characters, (character: string) => character.charCodeAt(0));
  return (bytes: Uint8Array): string => {
    let text = '';
    for (let start = 0; start < bytes.length; start += MAX_ARGUMENTS) {
      const units = new Array<number>(Math.min(bytes.length - start, MAX_ARGUMENTS));
      for (let index = 0; index < units.length; index++)
        units[index] = unitOf[bytes[start + index]];
      text += String.fromCharCode.apply(undefined, units);
    }
    return text;
  };
}

/** Decodes chunks wherever they are cut. Node's own `TextDecoder` is several times slower in a stream. */
export class ChunkDecoder {
  /** The start of a character that the last chunk has cut. */
  private rest: Uint8Array = NO_BYTES;
  private isAtStart: boolean = true;
  private readonly encoding: Encoding;

  constructor(encoding: Encoding) {
    this.encoding = textEncoding(encoding);
  }

  /** One that goes on from here by itself. */
  clone(): ChunkDecoder {
    return Object.assign(new ChunkDecoder(this.encoding), this);
  }

  /** A string is text already, but it ends a character that bytes have left unfinished. */
  pushString(chunk: string): string {
    if (chunk.length === 0) return chunk;
    this.isAtStart = false;
    return this.rest === NO_BYTES ? chunk : this.end() + chunk;
  }

  push(chunk: Uint8Array): string {
    const bytes = this.rest.length > 0 ? concatBytes([this.rest, chunk]) : chunk;
    const whole = bytes.length - cutLength(bytes, this.encoding, 0);
    this.rest = whole < bytes.length ? new Uint8Array(bytes.subarray(whole)) : NO_BYTES;
    const text = decoderFor(this.encoding)(viewRange(bytes, 0, whole));
    const hasMark = this.isAtStart && text.charCodeAt(0) === 0xfeff;
    this.isAtStart &&= text === '';
    return hasMark ? text.slice(1) : text;
  }

  /** What stands for a character that was never finished. */
  end(): string {
    const { rest } = this;
    this.rest = NO_BYTES;
    return rest.length > 0 ? decoderFor(this.encoding)(rest) : '';
  }
}

/** Short enough for any heap, and long enough to repay a call. */
const PIECE_LENGTH = 256 * 1024;

/** The text of bytes that may be too many for one string, in pieces of whole characters. A byte-order mark stays. */
export function* decodeInPieces(bytes: Uint8Array, encoding: Encoding): Generator<string> {
  const decode = decoderFor(encoding);
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = Math.min(start + PIECE_LENGTH, bytes.length);
    if (end < bytes.length)
      end -= cutLength(viewRange(bytes, start, end), textEncoding(encoding), 0);
    yield decode(viewRange(bytes, start, end));
  }
}
