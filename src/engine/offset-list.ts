/** V8 keeps arrays of up to 64 bytes on its heap, where they cost almost nothing to make. */
const FIRST_BLOCK_LENGTH = 8;
/** Any other array costs a call to the allocator, so past the first block all are this long. */
const BLOCK_LENGTH = 8192;
/** Fresh memory costs more in page faults than a search does, so up to 4 MiB of blocks is reused. */
const MAX_SPARE_BLOCKS = 64;
const spareBlocks: Float64Array[] = [];
let emptyBuffer = new ArrayBuffer(0);
const NO_BLOCK: Float64Array = new Float64Array(0);

/** A growing list of offsets, kept in blocks so that each is copied only once more. */
export class OffsetList {
  private readonly fullBlocks: Float64Array[] = [];
  private block: Float64Array = NO_BLOCK;
  private used: number = 0;
  private length: number = 0;

  push(offset: number): void {
    if (this.used === this.block.length) this.addBlock(1);
    this.block[this.used++] = offset;
    this.length++;
  }

  /** Adds `origin + scale * position` for each of the first `count` positions. */
  pushAll(positions: Int32Array, count: number, origin: number, scale: number): void {
    for (let index = 0; index < count; ) {
      if (this.used === this.block.length) this.addBlock(count - index);
      const { block } = this;
      let { used } = this;
      const stop = Math.min(count, index + block.length - used);
      while (index < stop) block[used++] = origin + scale * positions[index++];
      this.used = used;
    }
    this.length += count;
  }

  /** Ends the list. */
  toArray(): Float64Array {
    const { block, used, length } = this;
    if (length === 0) return emptyArray();
    const offsets = new Float64Array(length);
    let filled = 0;
    for (const full of this.fullBlocks) {
      offsets.set(full, filled);
      filled += full.length;
      recycle(full);
    }
    if (used > FIRST_BLOCK_LENGTH) offsets.set(block.subarray(0, used), filled);
    else for (let index = 0; index < used; index++) offsets[filled + index] = block[index];
    recycle(block);
    return offsets;
  }

  private addBlock(needed: number): void {
    if (this.used > 0) this.fullBlocks.push(this.block);
    this.block =
      this.used === 0 && needed <= FIRST_BLOCK_LENGTH
        ? new Float64Array(FIRST_BLOCK_LENGTH)
        : (spareBlocks.pop() ?? new Float64Array(BLOCK_LENGTH));
    this.used = 0;
  }
}

function recycle(block: Float64Array): void {
  if (block.length === BLOCK_LENGTH && spareBlocks.length < MAX_SPARE_BLOCKS)
    spareBlocks.push(block);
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
