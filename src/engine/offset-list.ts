/** V8 keeps arrays of up to 64 bytes on its heap, where they cost almost nothing to make. */
const FIRST_BLOCK_LENGTH = 8;
/** 64 KiB: the C allocator reuses blocks this small, so that they cause no page faults. */
const MAX_BLOCK_LENGTH = 8192;
const BLOCK_GROWTH = 8;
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

  toArray(): Float64Array {
    const { block, used, length } = this;
    if (length === used && used > 0 && used === block.length) return block;
    const offsets = new Float64Array(length);
    let filled = 0;
    for (const full of this.fullBlocks) {
      offsets.set(full, filled);
      filled += full.length;
    }
    if (used > FIRST_BLOCK_LENGTH) offsets.set(block.subarray(0, used), filled);
    else for (let index = 0; index < used; index++) offsets[filled + index] = block[index];
    return offsets;
  }

  private addBlock(needed: number): void {
    if (this.used > 0) this.fullBlocks.push(this.block);
    const wanted = Math.max(this.block.length * BLOCK_GROWTH, FIRST_BLOCK_LENGTH, needed);
    this.block = new Float64Array(Math.min(wanted, MAX_BLOCK_LENGTH));
    this.used = 0;
  }
}
