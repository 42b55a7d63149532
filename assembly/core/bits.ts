// A block is 64 bytes of text, and what is known of each is a bit of one u64.

export const EVEN_BITS: u64 = 0x5555555555555555;

export function lowBits(count: i32): u64 {
  return count >= 64 ? ~(<u64>0) : ((<u64>1) << (<u64>max(count, 0))) - 1;
}

// A class, because standard TypeScript tools accept `@inline` only on methods.
export class Bits {
  /** From the results of comparing a block's four vectors. */
  @inline
  static of(a: v128, b: v128, c: v128, d: v128): u64 {
    const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
    return <u64>low | ((<u64>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16))) << 32);
  }
}
