import type { Units } from '../text/encodings.js';
import type { Folding } from '../text/folding.js';

/** A needle in the bytes of its encoding, with what its options have made of it. */
export interface EncodedNeedle extends Units {
  /** Already folded, if there is a folding. */
  readonly bytes: Uint8Array;
  readonly folding?: Folding | undefined;
  /** For a needle with wildcards, the bits that they stand for. */
  readonly wildBits?: Uint8Array | undefined;
}
