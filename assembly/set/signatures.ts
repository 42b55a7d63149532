// From the hits of atoms to the matches of signatures. The twin of `inTypeScript` in src/set/checks.ts, which explains the tables.

import * as layout from '../../src/core/layout';

/**
 * Checks `hitCount` hits in the `size` bytes at `text`, for matches that start by `lastStart`. The first checks of
 * their atoms stand at `firstChecks`. If `hitCount` is -1, each two bytes of the text are a hit, and an index into those.
 * Gives the number of matches, and stops once that is over `most`.
 */
export function checkSignatures(
  scratch: usize,
  tables: usize,
  firstChecks: usize,
  text: usize,
  size: i32,
  lastStart: i32,
  hitCount: i32,
  signatureBits: i32,
  most: i32,
): i32 {
  let count = 0;
  const hasHits = hitCount >= 0;
  for (let place = 0, stop = hasHits ? hitCount : size; place < stop; place++) {
    const atom = hasHits
      ? load<i32>(scratch + (place << 2), layout.HIT_ATOMS)
      : load<u16>(text + place);
    let next = load<i32>(firstChecks + (atom << 2));
    if (next === 0) continue;
    const hit = hasHits ? load<i32>(scratch + (place << 2), layout.HIT_POSITIONS) : place;
    do {
      const check = tables + (next << 2);
      const start = hit - load<i32>(check, 4 * layout.CHECK_ATOM_AT);
      const end = start + load<i32>(check, 4 * layout.CHECK_LENGTH);
      next = load<i32>(check, 4 * layout.CHECK_NEXT);
      if (<u32>start > <u32>lastStart || end > size) continue;
      let fixed = tables + load<i32>(check, 4 * layout.CHECK_ROWS);
      let at = start;
      let differs: bool;
      do {
        const masked = v128.and(v128.load(text + at), v128.load(fixed, 16));
        differs = v128.any_true(v128.xor(masked, v128.load(fixed)));
        fixed += 32;
      } while ((at += 16) < end && !differs);
      if (differs) continue;
      const key = (start << signatureBits) | load<i32>(check, 4 * layout.CHECK_SIGNATURE);
      store<i32>(scratch + ((count & (layout.MAX_KEYS - 1)) << 2), key, layout.MATCH_KEYS);
      if (++count > most) return count;
    } while (next !== 0);
  }
  return count;
}
