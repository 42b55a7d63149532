import { compileNeedle } from '../compiled-needle.js';
import { Tally } from '../engine/tally.js';
import { readOptions } from '../input/options.js';
import { replaceBytes } from '../pieces.js';
import type { CompileOptions, Needle, Replacement } from '../types.js';
import { ByteQueue } from './byte-queue.js';
import { ChunkSearch } from './chunk-search.js';
import { type Cutter, PulledTransform } from './pulled-transform.js';

/** A long replacement at many matches would otherwise make one piece many times a chunk's size. */
const MAX_INSERTED_PER_PIECE = 1024 * 1024;

/**
 * A web `TransformStream` of the same bytes as `replaceAll` gives.
 * @example const secure = response.body.pipeThrough(new ReplaceStream('http://', 'https://'));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class ReplaceStream extends PulledTransform {
  constructor(needle: Needle, replacement: Replacement, options?: CompileOptions) {
    const compiled = compileNeedle(needle, readOptions(options)).refuseEmpty();
    const search = new ChunkSearch(compiled.planForBytes(), new Tally(1, false, Infinity));
    super(new Replacer(search, compiled.encodeReplacement(replacement)));
  }
}

class Replacer implements Cutter {
  private readonly search: ChunkSearch;
  private readonly replacement: Uint8Array;
  /** The latest bytes of the stream, which have not been handed on. */
  private readonly held: ByteQueue = new ByteQueue();

  constructor(search: ChunkSearch, replacement: Uint8Array) {
    this.search = search;
    this.replacement = replacement;
  }

  *push(chunk: Uint8Array): Iterator<Uint8Array> {
    const { search, held, replacement } = this;
    const perPiece = Math.ceil(MAX_INSERTED_PER_PIECE / Math.max(replacement.length, 1));
    let offsets = search.findIn(chunk);
    held.append(chunk);
    do {
      const origin = search.position - held.length;
      const end = offsets[perPiece] ?? search.position - search.undecided;
      const bytes = held.peek(end - origin);
      const batch = offsets.subarray(0, perPiece);
      const piece = replaceBytes(bytes, batch, search.matchLength, replacement, origin);
      held.drop(bytes.length);
      if (piece.length > 0) yield piece;
      offsets = offsets.subarray(perPiece);
    } while (offsets.length > 0);
  }

  *end(): Iterator<Uint8Array> {
    if (this.held.length > 0) yield this.held.peek().slice();
  }
}
