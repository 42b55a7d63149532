// The kernel's part for sets.

import type { Search } from '../core/kernel.js';
import { loaderOf } from '../kernel/parts.js';
import { SET_PART } from '../kernel/set-part.generated.js';

/** The exports of assembly/set/. */
interface SetKernel {
  searchSet: Search;
  checkSignatures(
    scratch: number,
    tables: number,
    firstChecks: number,
    text: number,
    size: number,
    lastStart: number,
    hitCount: number,
    signatureBits: number,
    most: number,
  ): number;
}

export const setKernel = /* @__PURE__ */ loaderOf<SetKernel>(SET_PART);
