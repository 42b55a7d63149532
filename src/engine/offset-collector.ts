import { createColumn, MatchList } from './match-list.js';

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
