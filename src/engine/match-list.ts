/** V8 keeps arrays of up to 64 bytes on its heap, where they cost almost nothing to make. */
const SMALL_LENGTH = 8;
/** Below this, growing fourfold saves copies, and the pages that stay untouched cost nothing. */
const MAX_LENGTH_TO_QUADRUPLE = 2 ** 22;

const NO_OFFSETS: Float64Array = new Float64Array(0);
const NO_INDEXES: Uint32Array = new Uint32Array(0);
let emptyBuffer = new ArrayBuffer(0);

/** Matches, as growing columns. Only the first `length` entries count. */
export class MatchList {
  offsets: Float64Array = NO_OFFSETS;
  /** Stays empty for one needle, whose index is always 0. */
  indexes: Uint32Array = NO_INDEXES;
  length: number = 0;
  private readonly hasIndexes: boolean;

  constructor(hasIndexes: boolean) {
    this.hasIndexes = hasIndexes;
  }

  indexAt(place: number): number {
    return this.hasIndexes ? this.indexes[place] : 0;
  }

  push(offset: number, index: number): void {
    if (this.length === this.offsets.length) this.grow(1);
    if (this.hasIndexes) this.indexes[this.length] = index;
    this.offsets[this.length++] = offset;
  }

  /** Adds the first `count` entries of the columns. */
  pushAll(count: number, offsets: Float64Array, indexes: Uint32Array | undefined): void {
    if (this.length + count > this.offsets.length) this.grow(count);
    const { length } = this;
    copyStart(offsets, count, this.offsets, length);
    if (this.hasIndexes) {
      if (indexes) copyStart(indexes, count, this.indexes, length);
      else this.indexes.fill(0, length, length + count);
    }
    this.length += count;
  }

  /** Removes the first `count` matches. */
  drop(count: number): void {
    if (count > 0 && count < this.length) {
      this.offsets.copyWithin(0, count, this.length);
      if (this.hasIndexes) this.indexes.copyWithin(0, count, this.length);
    }
    this.length -= count;
  }

  copyOffsets(): Float64Array {
    if (this.length === 0) return emptyArray();
    const copy = createColumn(Float64Array, this.length);
    copyStart(this.offsets, this.length, copy, 0);
    return copy;
  }

  protected grow(count: number): void {
    const { offsets, indexes, length } = this;
    const factor = length < MAX_LENGTH_TO_QUADRUPLE ? 4 : 2;
    const capacity = Math.max(length + count, factor * length, SMALL_LENGTH);
    copyStart(offsets, length, (this.offsets = createColumn(Float64Array, capacity)), 0);
    if (this.hasIndexes)
      copyStart(indexes, length, (this.indexes = createColumn(Uint32Array, capacity)), 0);
  }
}

/** Fresh memory costs more in page faults than a search does, so this many blocks are reused. */
const MAX_SPARE_BLOCKS = 16;
const BLOCK_LENGTH = 32 * 1024;
const spareBlocks: Float64Array[] = [];

/** For `findAll`, which adds a batch at a time and reads only the whole. It sets full blocks aside, so each offset is copied only once more. */
export class OffsetCollector extends MatchList {
  private readonly earlier: Float64Array[] = [];

  constructor() {
    super(false);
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
    if (this.length + count <= SMALL_LENGTH) super.grow(count);
    else {
      this.earlier.push(this.offsets.subarray(0, this.length));
      this.offsets = spareBlocks.pop() ?? createColumn(Float64Array, BLOCK_LENGTH);
      this.length = 0;
    }
  }
}

export function createColumn<Column>(Kind: new (length: number) => Column, length: number): Column {
  try {
    return new Kind(length);
  } catch {
    throw new RangeError(
      `there is no memory for ${length} matches at once. Take them lazily from matches, or count them`,
    );
  }
}

function copyStart<Column extends Float64Array | Uint32Array>(
  source: Column,
  count: number,
  target: Column,
  at: number,
): void {
  if (count > SMALL_LENGTH) target.set(source.subarray(0, count), at);
  else for (let index = 0; index < count; index++) target[at + index] = source[index];
}

/** V8 takes five times as long to make an empty array with a buffer of its own. */
function emptyArray(): Float64Array {
  try {
    return new Float64Array(emptyBuffer);
  } catch {
    // An earlier result was transferred to another thread.
    emptyBuffer = new ArrayBuffer(0);
    return new Float64Array(emptyBuffer);
  }
}
