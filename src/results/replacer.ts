import type { GrowingMatch } from '../finder/cursor.js';
import type { Text } from '../input/bytes.js';
import { MAX_INSERTED, SPLICE_CAPACITY, STRETCH } from '../kernel/layout.js';
import { type Splice, spliceBytes } from '../kernel/splice.js';
import { unpin } from '../kernel/workspace.js';
import type { Block } from '../stream/buffer.js';
import type { EngineChoice } from '../types.js';
import { BlockSearch, type Search } from './block-search.js';
import type { Replacements } from './replacements.js';

/** Matches closer than this are joined, since a rope would take more memory than the text. */
const MIN_ROPE_SPACING = 64;

/** Makes the output for a batch of matches, and what a function is shown of one. */
export interface Splicer<Piece extends Text> {
  splice(block: Block<Piece>, splice: Splice<Piece>): Piece;
  show(match: Piece): Piece;
  /** A function is given no longer match than this. */
  readonly maxShown: number;
}

/** Gives a haystack or a stream with its matches replaced, in pieces of bounded size. */
export class PieceReplacer<Piece extends Text> extends BlockSearch<Piece, Piece> {
  /** Output has been made for the text up to here. */
  private position: number = 0;
  private readonly replacements: Replacements<Piece>;
  private readonly splicer: Splicer<Piece>;
  /** The merged match that has been replaced ahead of its end. */
  private announced: GrowingMatch | undefined = undefined;
  /** Thrown once the output before it has been given. */
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    search: Search,
    block: Block<Piece>,
    replacements: Replacements<Piece>,
    splicer: Splicer<Piece>,
  ) {
    super(search, block);
    this.replacements = replacements;
    this.splicer = splicer;
  }

  get isDone(): boolean {
    return this.hasEnded && !this.isBehind && this.position >= this.block.end;
  }

  protected override get keptFrom(): number {
    return this.position;
  }

  protected override get isBehind(): boolean {
    const { matches, failure, position } = this;
    return failure !== undefined || matches.length > 0 || position < this.decided;
  }

  protected take(): Piece {
    if (this.failure) throw this.failure.error;
    const { matches } = this;
    this.followGrowing();
    const { position: start } = this;
    const first = matches.taken;
    const hasMatches = first < matches.length;
    const limit = hasMatches || !this.block.isFinal ? start + STRETCH : Infinity;
    const splice = {
      start,
      end: start,
      matches,
      first,
      count: 0,
      inserts: [],
      inserted: 0,
      length: 0,
    };
    if (hasMatches) this.gatherInserts(splice, limit);
    const next = (matches.taken += splice.count);
    splice.end = Math.max(
      Math.min(next < matches.length ? matches.offsets[next] : this.decided, limit),
      start,
    );
    this.position = Math.max(splice.end, splice.count > 0 ? matches.endAt(next - 1) : start);
    splice.length += this.position - start + splice.inserted;
    const piece = this.splicer.splice(this.block, splice);
    matches.compact();
    return piece;
  }

  /** A fixed replacement is certain as soon as a merged match starts, so none of that need be kept. */
  private followGrowing(): void {
    const { matches, announced } = this;
    const { growing } = this.cursor;
    if (announced && announced.offset < this.position) {
      this.position = Math.max(this.position, announced.end);
      if (matches.taken < matches.length && matches.offsets[matches.taken] === announced.offset)
        matches.taken++;
    }
    if (growing === undefined || growing === announced) return;
    const { offset, end, index } = growing;
    const isNext = matches.taken === matches.length;
    if (this.replacements.byIndex) this.announced = growing;
    else if (!isNext || end - offset <= this.splicer.maxShown) return;
    matches.push(offset, end - offset, index);
  }

  /** Takes the matches before `limit` into the splice, as many as fit, and their length off its own. */
  private gatherInserts(
    splice: { -readonly [Key in keyof Splice<Piece>]: Splice<Piece>[Key] },
    limit: number,
  ): void {
    const { matches, replacements } = this;
    const { only, byIndex } = replacements;
    const { first } = splice;
    const inserts: Piece[] = (splice.inserts = only === undefined ? [] : [only]);
    let stop = Math.min(matches.length, first + SPLICE_CAPACITY);
    if (only !== undefined)
      stop = Math.min(stop, first + Math.max(Math.floor(MAX_INSERTED / only.length), 1));
    while (stop > first && matches.offsets[stop - 1] >= limit) stop--;
    if (only !== undefined && matches.isUniform) {
      splice.count = stop - first;
      splice.inserted = splice.count * only.length;
      splice.length = -splice.count * matches.uniformLength;
      return;
    }
    for (let place = first; place < stop; place++) {
      const insert = byIndex ? byIndex(matches.indexAt(place)) : this.compute(place);
      if (insert === undefined) break;
      if (only === undefined) inserts.push(insert);
      splice.count++;
      splice.inserted += insert.length;
      splice.length -= matches.lengthAt(place);
      if (only === undefined && 2 * splice.inserted > MAX_INSERTED) break;
    }
  }

  private compute(place: number): Piece | undefined {
    const { matches, splicer } = this;
    const offset = matches.offsets[place];
    unpin();
    try {
      if (matches.lengthAt(place) > splicer.maxShown)
        throw new RangeError(
          `the merged match at offset ${offset} is longer than 256 MiB, which is the most that a function is given`,
        );
      const match = splicer.show(this.block.slice(offset, matches.endAt(place)));
      return this.replacements.compute?.(match, offset, matches.indexAt(place));
    } catch (error) {
      this.failure = { error };
      return undefined;
    }
  }
}

/** `allocate` gives the memory for each piece. */
export function splicingBytes(
  engine: EngineChoice,
  allocate: (length: number) => Uint8Array,
): Splicer<Uint8Array>['splice'] {
  return ({ text, start }: Block<Uint8Array>, splice: Splice<Uint8Array>): Uint8Array => {
    const target = allocate(splice.length);
    spliceBytes(engine, text, start, splice, target);
    return target;
  };
}

/** Whether `spliceStrings` copies the text, where otherwise it links to it. */
export function isDenseSplice({ start, end, count }: Splice<string>): boolean {
  return end - start < MIN_ROPE_SPACING * count && count > 1;
}

export function spliceStrings(block: Block<string>, splice: Splice<string>): string {
  const { start, end, matches, first, count, inserts } = splice;
  const isDense = isDenseSplice(splice);
  const pieces: string[] = [];
  let rope = '';
  let from = start;
  for (let place = 0; place < count; place++) {
    const kept = block.slice(from, matches.offsets[first + place]);
    const insert = inserts[inserts.length > 1 ? place : 0];
    if (isDense) pieces.push(kept, insert);
    else rope += kept + insert;
    from = matches.endAt(first + place);
  }
  return (isDense ? pieces.join('') : rope) + (from < end ? block.slice(from, end) : '');
}
