/** 1 searches forward, comparing from the right. -1 is its mirror image. */
export type Direction = 1 | -1;

/** V8 keeps arrays of up to 64 bytes on its heap, where they cost almost nothing to make. */
const SMALL_LENGTH = 8;
/** Below this, growing fourfold saves copies, and the pages that stay untouched cost nothing. */
const MAX_LENGTH_TO_QUADRUPLE = 2 ** 22;
/** An emptied list lets longer columns go, so that one dense text does not hold memory for good. */
const MAX_IDLE_LENGTH = 2 ** 19;

const NO_NUMBERS: Float64Array = new Float64Array(0);
const NO_INDEXES: Uint32Array = new Uint32Array(0);

/** Matches as columns. Without `lengths` and `indexes`, they are one needle's and equally long. */
export interface Batch {
  readonly offsets: Float64Array;
  readonly lengths?: Float64Array;
  readonly indexes?: Uint32Array;
}

/** A queue of matches, as growing columns. Those from `taken` up to `length` wait to be used. */
export class MatchList {
  offsets: Float64Array = NO_NUMBERS;
  lengths: Float64Array = NO_NUMBERS;
  indexes: Uint32Array = NO_INDEXES;
  length: number = 0;
  taken: number = 0;
  /** Whether all have the index 0 and the length `uniformLength`, so that only offsets are kept. */
  readonly isUniform: boolean;
  uniformLength: number = 0;

  constructor(isUniform: boolean) {
    this.isUniform = isUniform;
  }

  lengthAt(place: number): number {
    return this.isUniform ? this.uniformLength : this.lengths[place];
  }

  endAt(place: number): number {
    return this.offsets[place] + this.lengthAt(place);
  }

  indexAt(place: number): number {
    return this.isUniform ? 0 : this.indexes[place];
  }

  push(offset: number, length: number, index: number): void {
    if (this.length === this.offsets.length) this.grow(1);
    if (this.isUniform) this.uniformLength = length;
    else {
      this.lengths[this.length] = length;
      this.indexes[this.length] = index;
    }
    this.offsets[this.length++] = offset;
  }

  /** Adds the first `count` of the batch. A list that is not uniform needs all its columns. */
  pushAll(count: number, batch: Batch, uniformLength: number): void {
    if (this.length + count > this.offsets.length) this.grow(count);
    const { length } = this;
    copyStart(batch.offsets, count, this.offsets, length);
    if (this.isUniform) this.uniformLength = uniformLength;
    else {
      copyStart(batch.lengths as Float64Array, count, this.lengths, length);
      copyStart(batch.indexes as Uint32Array, count, this.indexes, length);
    }
    this.length += count;
  }

  clear(): void {
    this.length = this.taken = 0;
    if (this.offsets.length <= MAX_IDLE_LENGTH) return;
    this.offsets = this.lengths = NO_NUMBERS;
    this.indexes = NO_INDEXES;
  }

  /** Frees the places of those taken, once that moves no more matches than it frees. */
  compact(): void {
    const { taken, length } = this;
    if (taken === length) this.clear();
    else if (2 * taken >= length) {
      for (const column of [this.offsets, this.lengths, this.indexes])
        column.copyWithin(0, taken, length);
      this.length -= taken;
      this.taken = 0;
    }
  }

  copyOffsets(): Float64Array {
    return copyColumn(Float64Array, this.offsets, this.length);
  }

  protected grow(count: number): void {
    const { offsets, lengths, indexes, length } = this;
    const factor = length < MAX_LENGTH_TO_QUADRUPLE ? 4 : 2;
    const capacity = Math.max(length + count, factor * length, SMALL_LENGTH);
    copyStart(offsets, length, (this.offsets = createColumn(Float64Array, capacity)), 0);
    if (this.isUniform) return;
    copyStart(lengths, length, (this.lengths = createColumn(Float64Array, capacity)), 0);
    copyStart(indexes, length, (this.indexes = createColumn(Uint32Array, capacity)), 0);
  }
}

/** Lists that short searches take in turn, since making their columns costs more than such a search. */
const spareLists: Record<'uniform' | 'mixed', MatchList[]> = { uniform: [], mixed: [] };
const MAX_SPARE_LISTS = 4;

/** An empty list. Giving it back is optional. */
export function borrowList(isUniform: boolean): MatchList {
  return (isUniform ? spareLists.uniform : spareLists.mixed).pop() ?? new MatchList(isUniform);
}

export function returnList(list: MatchList): void {
  const spare = list.isUniform ? spareLists.uniform : spareLists.mixed;
  list.clear();
  if (spare.length < MAX_SPARE_LISTS) spare.push(list);
}

type Column = Float64Array | Uint32Array;
type ColumnClass<Own> = new (lengthOrSource: number | Column) => Own;

export function createColumn<Own>(Kind: ColumnClass<Own>, length: number): Own {
  try {
    return new Kind(length);
  } catch {
    throw new RangeError(
      `there is no memory for ${length} matches at once. Take them lazily from matches, or count them`,
    );
  }
}

/** The first `length` entries, in a buffer of their own even if there are none: users transfer it. */
export function copyColumn<Own extends Column>(
  Kind: ColumnClass<Own>,
  source: Column,
  length: number,
): Own {
  // V8 copies an empty array of the same kind several times as fast as it makes one from a length of 0.
  if (length === 0) return new Kind(Kind === (Uint32Array as unknown) ? NO_INDEXES : NO_NUMBERS);
  const copy = createColumn(Kind, length);
  copyStart(source, length, copy, 0);
  return copy;
}

function copyStart(source: Column, count: number, target: Column, at: number): void {
  if (count > SMALL_LENGTH) target.set(source.subarray(0, count), at);
  else for (let index = 0; index < count; index++) target[at + index] = source[index];
}

/**
 * The first value of a field that may come to hold `Infinity` or a fraction. Had it begun as a small
 * integer, V8 would change the object's layout later, and then fail for seconds to compile its users.
 */
export const UNSET: number = NaN;

/**
 * What one search asks for and what it has found. Engines report positions in bytes of the text
 * that they were given; the offset is `origin + scale * position`.
 */
export class Tally {
  readonly direction: Direction;
  readonly overlapping: boolean;
  /** Whether the shorter matches at an offset are wanted after the longest. */
  isNested: boolean;
  /** Whether matches that overlap are wanted as one. No engine reads this. */
  merges: boolean = false;
  limit: number = UNSET;
  /** Left out when only the count or the last match matters. */
  list: MatchList | undefined;
  /** The offset of the text's start. */
  origin: number = 0;
  /** 1 for bytes; 0.5 for a string, which engines read as UTF-16LE. */
  scale: number = UNSET;
  count: number = 0;
  /** The offset of the latest match, or -1. */
  last: number = UNSET;
  /** The offset of its end, or 0. */
  lastEnd: number = UNSET;
  /** A pass that has listed all it may at once stops early, and sets this to the first offset that it left out. */
  pausedAt: number = Infinity;
  /** Bytes compared, copied and probed. Tests of linear time read this instead of a clock. */
  work: number = 0;

  constructor(direction: Direction, overlapping: boolean, limit: number, list?: MatchList) {
    this.direction = direction;
    this.overlapping = this.isNested = overlapping;
    this.limit = limit;
    this.list = list;
    this.scale = 1;
    this.last = -1;
    this.lastEnd = 0;
  }

  get isFull(): boolean {
    return this.count >= this.limit;
  }

  /** The least offset at which a forward search may report its next match. */
  get resumeAt(): number {
    return this.overlapping ? 0 : this.lastEnd;
  }

  /** Adds a match by its position and length in bytes. */
  add(position: number, byteLength: number, index: number = 0): void {
    this.addOffset(this.origin + this.scale * position, this.scale * byteLength, index);
  }

  addOffset(offset: number, length: number, index: number): void {
    this.last = offset;
    this.lastEnd = offset + length;
    this.list?.push(offset, length, index);
    this.count++;
  }

  /** Adds `count` matches, which the limit allows. `noteLast` must follow the last batch. */
  addBatch(count: number, batch: Batch, uniformLength: number): void {
    if (count > 0) this.list?.pushAll(count, batch, uniformLength);
    this.count += count;
  }

  noteLast(position: number, byteLength: number): void {
    this.last = this.origin + this.scale * position;
    this.lastEnd = this.last + this.scale * byteLength;
  }

  positionOf(offset: number): number {
    return (offset - this.origin) / this.scale;
  }
}

/** For a forward search that wants the longest match at every offset. */
export function tallyOfLongest(list?: MatchList): Tally {
  const tally = new Tally(1, true, Infinity, list);
  tally.isNested = false;
  return tally;
}

/** So few offsets are kept in a column of their own size. */
const MAX_SHORT_LENGTH = 8;
/** Fresh memory costs more in page faults than a search does, so this many blocks are reused. */
const MAX_SPARE_BLOCKS = 16;
const BLOCK_LENGTH = 32 * 1024;
const spareBlocks: Float64Array[] = [];

/** For `findAll`, which reads only the whole. It sets full blocks aside, so each offset is copied only once more. */
export class OffsetCollector extends MatchList {
  private readonly earlier: Float64Array[] = [];

  constructor() {
    super(true);
  }

  /** Ends the list. */
  override copyOffsets(): Float64Array {
    if (this.offsets.length < BLOCK_LENGTH) return super.copyOffsets();
    const blocks = [...this.earlier, this.offsets.subarray(0, this.length)];
    const all = createColumn(
      Float64Array,
      blocks.reduce((sum: number, { length }: Float64Array): number => sum + length, 0),
    );
    let filled = 0;
    for (const block of blocks) {
      all.set(block, filled);
      filled += block.length;
      if (block.buffer.byteLength === 8 * BLOCK_LENGTH && spareBlocks.length < MAX_SPARE_BLOCKS)
        spareBlocks.push(new Float64Array(block.buffer));
    }
    return all;
  }

  protected override grow(count: number): void {
    if (this.length + count <= MAX_SHORT_LENGTH) super.grow(count);
    else {
      this.earlier.push(this.offsets.subarray(0, this.length));
      this.offsets = spareBlocks.pop() ?? createColumn(Float64Array, BLOCK_LENGTH);
      this.length = 0;
    }
  }
}
