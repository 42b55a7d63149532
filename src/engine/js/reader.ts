import { type ByteReader, type FoldMap, foldedByte } from '../../pattern/folding.js';
import type { Text } from '../pass.js';

/** Reads the text's bytes as a needle is compared with them. A character starts at `origin`. */
export function createReader(folding: FoldMap | undefined, text: Text, origin: number): ByteReader {
  const rawByte: ByteReader =
    typeof text === 'string'
      ? (index: number): number => (text.charCodeAt(index >>> 1) >> (8 * (index & 1))) & 0xff
      : (index: number): number => text[index];
  if (folding === undefined) return rawByte;
  return (index: number): number => foldedByte(folding, rawByte, origin, index);
}
