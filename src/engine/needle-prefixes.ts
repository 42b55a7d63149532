import type { ByteReader } from '../pattern/folding.js';
import type { Pattern } from '../pattern/pattern.js';
import { PrefixWalker } from './js/prefix-walker.js';
import { OPEN, type Pass, type Prefixes, type Walker } from './pass.js';

/** `createHeads` gives the pass for the needle's first bytes. */
export function prefixesOfNeedle(pattern: Pattern, createHeads: () => Pass): Prefixes {
  const { bytes, wildBits, folding, lowByte } = pattern;
  const looseBits = folding?.looseBits[lowByte] ?? 0;
  const firstBytes = new Uint8Array(256);
  for (let bits = looseBits; firstBytes[bytes[lowByte] ^ bits] === 0; bits = (bits - 1) & looseBits)
    firstBytes[bytes[lowByte] ^ bits] = 1;

  function compare(read: ByteReader, start: number, end: number): number {
    if (end - start >= bytes.length) return 1;
    for (let index = 0; start + index < end; index++)
      if ((read(start + index) & ~(wildBits?.[index] ?? 0)) !== bytes[index]) return index + 1;
    return OPEN;
  }
  if (wildBits) return { firstBytes, lowByte, compare };
  let heads: Pass | undefined;
  return {
    firstBytes,
    lowByte,
    compare,
    heads: (): Pass => (heads ??= createHeads()),
    createWalker: (): Walker => new PrefixWalker(pattern),
  };
}
