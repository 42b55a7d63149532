// The pattern of a needle that ignores case. The needle is folded once, and the text is read as if it were folded too.

import type { Search } from '../core/kernel.js';
import { FOLDING, IGNORED_BITS_DECIDE, NEEDLE } from '../core/layout.js';
import { Pattern } from '../core/pattern.js';
import type { Workspace } from '../core/workspace.js';
import { FOLDED_PART } from '../kernel/folded-part.generated.js';
import { loaderOf } from '../kernel/parts.js';
import { foldTableSize, writeFoldTable } from '../text/fold-table.js';
import { createReader, type Folding } from '../text/folding.js';
import type { EngineChoice } from '../types.js';

/** Whoever searches in the kernel for such a pattern must first see that this loads. */
export const foldedKernel = /* @__PURE__ */ loaderOf<{ searchFolded: Search }>(FOLDED_PART);

export class FoldedPattern extends Pattern {
  override readonly ignoredBits: Uint8Array = this.folding.ignoredBits;
  /** The folding as the kernel reads it. */
  private table: Int32Array | undefined = undefined;

  constructor(
    bytes: Uint8Array,
    engine: EngineChoice,
    unitSize: number,
    private readonly folding: Folding,
  ) {
    super(bytes, engine, unitSize);
    if (folding.ignoredBitsDecide) this.flags |= IGNORED_BITS_DECIDE;
  }

  override byteAt(text: Uint8Array, index: number): number {
    return createReader(this.folding, text, 0)(index);
  }

  override countMatched(text: Uint8Array, shift: number, most: number): number {
    const { bytes } = this;
    const read = createReader(this.folding, text, 0);
    const end = bytes.length - 1;
    let matched = 0;
    while (matched < most && read(shift + end - matched) === bytes[end - matched]) matched++;
    return matched;
  }

  override load(workspace: Workspace): Search {
    workspace.fields.set((this.table ??= this.buildTable()), FOLDING >> 2);
    return loadWithIgnoredBits(this, this.ignoredBits, workspace);
  }

  private buildTable(): Int32Array {
    const table = new Int32Array(foldTableSize(this.folding) / 4);
    writeFoldTable(this.folding, table, 0);
    return table;
  }
}

/** As `Pattern#load`, for the kernel's search that leaves some bits of each byte out. */
export function loadWithIgnoredBits(
  { bytes }: Pattern,
  ignoredBits: Uint8Array,
  workspace: Workspace,
): Search {
  workspace.scratchBytes.set(bytes, NEEDLE);
  workspace.scratchBytes.set(ignoredBits, NEEDLE + bytes.length);
  return foldedKernel(workspace)?.searchFolded as Search;
}
