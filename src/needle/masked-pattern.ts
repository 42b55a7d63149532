// The pattern of a needle with wildcards. No shift rule holds across one, so each shift that the skip loop leaves is compared.

import { skipByPrefix } from '../core/boyer-moore.js';
import type { Search } from '../core/kernel.js';
import { IGNORED_BITS_DECIDE, MASKED } from '../core/layout.js';
import type { Offsets } from '../core/offsets.js';
import { Pattern } from '../core/pattern.js';
import type { Workspace } from '../core/workspace.js';
import type { EngineChoice } from '../types.js';
import { loadWithIgnoredBits } from './folded-pattern.js';

export class MaskedPattern extends Pattern {
  override flags: number = IGNORED_BITS_DECIDE | MASKED;

  /** The wildcards stand for the `ignoredBits`, which are 0 in `bytes`. */
  constructor(
    bytes: Uint8Array,
    engine: EngineChoice,
    override readonly ignoredBits: Uint8Array,
  ) {
    super(bytes, engine);
  }

  override countMatched(text: Uint8Array, shift: number, most: number): number {
    const { bytes, ignoredBits } = this;
    let index = bytes.length - 1;
    while (
      index >= bytes.length - most &&
      (text[shift + index] & ~ignoredBits[index]) === bytes[index]
    )
      index--;
    return bytes.length - 1 - index;
  }

  override load(workspace: Workspace): Search {
    return loadWithIgnoredBits(this, this.ignoredBits, workspace);
  }
}

/** The route for such a pattern in TypeScript. */
export function byMask(
  pattern: Pattern,
  text: Uint8Array,
  first: number,
  last: number,
  found: Offsets,
): number {
  const { length } = pattern;
  // Inside a run of one repeated byte every shift gives the same result, so only the first is compared.
  let [runEnd, wasInRun, isMatch] = [0, false, false];
  let shift = first;
  while (found.count < found.limit && (shift = skipByPrefix(pattern, text, shift, last)) <= last) {
    const isSameRun: boolean = shift <= runEnd && text[shift] === text[runEnd - 1];
    if (!isSameRun) runEnd = shift + 1;
    while (runEnd < shift + length && text[runEnd] === text[shift]) runEnd++;
    const isInRun: boolean = runEnd === shift + length;
    if (!(isSameRun && isInRun && wasInRun)) {
      const matched = pattern.countMatched(text, shift, length);
      found.work += matched + 1;
      isMatch = matched === length;
    }
    wasInRun = isInRun;
    if (isMatch) found.addShift(shift);
    shift += isMatch && !found.overlapping ? length : 1;
  }
  found.work += shift - first;
  return shift;
}
