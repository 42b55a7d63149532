import { NO_BYTES } from '../../input/byte-queue.js';
import { concatBytes, viewRange } from '../../input/bytes.js';
import type { Encoding } from '../../pattern/encodings.js';
import { FOLD_UTF8, FOLD_UTF16LE } from '../../pattern/fold-format.js';
import { cutUtf8Length } from '../../pattern/folding.js';
import { decoderFor } from '../../pattern/text-format.js';

/** Decodes chunks wherever they are cut. Node's own `TextDecoder` is several times slower in a stream. */
export class ChunkDecoder {
  private readonly encoding: Encoding;
  /** The start of a character that the last chunk has cut. */
  private rest: Uint8Array = NO_BYTES;
  private isAtStart: boolean = true;

  constructor(encoding: Encoding) {
    this.encoding = encoding;
  }

  push(chunk: Uint8Array | string): string {
    if (typeof chunk === 'string') {
      if (chunk === '') return chunk;
      const text = this.rest.length > 0 ? this.end() + chunk : chunk;
      this.isAtStart = false;
      return text;
    }
    const bytes = this.rest.length > 0 ? concatBytes([this.rest, chunk]) : chunk;
    const whole = bytes.length - this.cutLength(bytes);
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

  private cutLength(bytes: Uint8Array): number {
    const { unitSize, foldKind } = this.encoding;
    if (unitSize === 1) return foldKind === FOLD_UTF8 ? cutUtf8Length(bytes, bytes.length) : 0;
    const odd = bytes.length % 2;
    const highByte = bytes[bytes.length - odd - (foldKind === FOLD_UTF16LE ? 1 : 2)];
    return (highByte & 0xfc) === 0xd8 ? odd + 2 : odd;
  }
}
