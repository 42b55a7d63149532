import { Tally } from '../engine/tally.js';
import { readCount, readOptions } from '../input/options.js';
import type { CompileOptions, Needle } from '../types.js';
import { ByteQueue } from './byte-queue.js';
import { ChunkSearch } from './chunk-search.js';
import { readPlan } from './options.js';
import { type Cutter, PulledTransform } from './pulled-transform.js';

/** Input with no delimiter in it must not be able to use up all memory. */
const DEFAULT_MAX_RECORD_LENGTH = 256 * 1024 * 1024;

export interface SplitOptions extends CompileOptions {
  /** A longer record errors the stream with a `RangeError`. Default: 256 MiB. */
  maxRecordLength?: number | undefined;
}

/**
 * A web `TransformStream` of whole records: the same pieces as `split` gives.
 * @example const lines = response.body.pipeThrough(new SplitStream('\n'));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class SplitStream extends PulledTransform {
  constructor(needle: Needle, options?: SplitOptions) {
    const checked = readOptions(options);
    const search = new ChunkSearch(readPlan(needle, checked), new Tally(1, false, Infinity));
    const maxLength = readCount(
      checked.maxRecordLength,
      'maxRecordLength',
      DEFAULT_MAX_RECORD_LENGTH,
    );
    super(new Splitter(search, maxLength));
  }
}

class Splitter implements Cutter {
  private readonly search: ChunkSearch;
  private readonly maxLength: number;
  /** The part of the current record that came in earlier chunks. */
  private readonly held: ByteQueue = new ByteQueue();
  private recordStart: number = 0;

  constructor(search: ChunkSearch, maxLength: number) {
    this.search = search;
    this.maxLength = maxLength;
  }

  *push(chunk: Uint8Array): Iterator<Uint8Array> {
    const { search, held } = this;
    const origin = search.position;
    for (const offset of search.findIn(chunk)) {
      const length = this.lengthUpTo(offset);
      if (held.length === 0) yield chunk.subarray(this.recordStart - origin, offset - origin);
      else {
        held.append(chunk, 0, offset - origin);
        const record = held.peek(length).slice();
        held.drop();
        yield record;
      }
      this.recordStart = offset + search.matchLength;
    }
    this.lengthUpTo(search.position - search.undecided);
    held.append(chunk, Math.max(this.recordStart - origin, 0));
  }

  *end(): Iterator<Uint8Array> {
    yield this.held.peek(this.lengthUpTo(this.search.position)).slice();
  }

  private lengthUpTo(offset: number): number {
    const { recordStart, maxLength } = this;
    if (offset - recordStart <= maxLength) return offset - recordStart;
    throw new RangeError(
      `the record at offset ${recordStart} is longer than maxRecordLength (${maxLength} bytes)`,
    );
  }
}
