// The compare-and-shift loop. The twin of src/engine/js/boyer-moore.ts.

import { WORK_ALLOWANCE, WORK_PER_SHIFT } from '../src/engine/budget';
import {
  BAD_CHARACTER,
  BATCH,
  BATCH_CAPACITY,
  FOLD_KIND,
  GOOD_SUFFIX_OFFSET,
  LAST_MISMATCH,
  MISSES,
  NEEDLE,
  NEEDLE_LENGTH,
  PROBE_COUNT,
  TABLES_DIRECTION,
  UNIT_SIZE,
  WORK,
} from '../src/engine/wasm/layout';
import { FOLD_NONE } from '../src/pattern/fold-format';
import { matchFolded, matchFromLeft, matchFromRight } from './compare';
import { foldedByte } from './fold';
import { field, setField } from './scratch';
import { nextCandidate } from './skip';
import { drainBatch, loadShiftTables } from './wrapper';

/** Building the tables costs more than this many comparisons, so short searches go without. */
const WORK_WITHOUT_TABLES: i32 = 64;

/** Gives the number of offsets left in the batch. */
export function compareAndShift(
  scratch: usize,
  text: usize,
  lastShift: i32,
  backward: bool,
  overlapping: bool,
  limit: i32,
): i32 {
  const length = field(scratch, NEEDLE_LENGTH);
  const unit = field(scratch, UNIT_SIZE);
  const fold = field(scratch, FOLD_KIND);
  const skips = field(scratch, PROBE_COUNT) > 0;
  const direction = backward ? -1 : 1;
  let shift = backward ? lastShift : 0;
  let known = 0; // Galil rule: the bytes that the last match has already vouched for.
  let work = 0;
  let misses = 0;
  let batched = 0;
  let wanted = limit;

  while (<u32>shift <= <u32>lastShift) {
    const progress = backward ? lastShift - shift : shift;
    if (skips && known === 0 && work <= WORK_PER_SHIFT * progress + WORK_ALLOWANCE + 2 * length) {
      shift = nextCandidate(scratch, text, shift, lastShift, backward, wanted);
      if (shift < 0) break;
    }

    let matched: i32;
    if (fold !== FOLD_NONE)
      matched = matchFolded(scratch, fold, text, shift, length, known, backward);
    else if (backward) matched = matchFromLeft(scratch + NEEDLE, text + shift, length, known);
    else matched = matchFromRight(scratch + NEEDLE, text + shift, length, known);
    work += min(matched + 1, length - known);

    if (matched === length) {
      store<i32>(scratch + (batched++ << 2), shift, BATCH);
      if (--wanted === 0) break;
      if (batched === BATCH_CAPACITY) {
        drainBatch(batched);
        batched = 0;
      }
    } else if (known === 0) {
      misses++;
      setField(scratch, LAST_MISMATCH, backward ? matched : length - 1 - matched);
    }

    let advance = unit;
    known = 0;
    if (matched === length && !overlapping) {
      advance = length;
    } else if (hasTables(scratch, direction, work > WORK_WITHOUT_TABLES + 2 * length)) {
      advance = field(scratch + field(scratch, GOOD_SUFFIX_OFFSET), matched >> (unit - 1));
      if (matched === length) {
        known = length - advance;
      } else {
        const index = shift + (backward ? matched : length - 1 - matched);
        const byte =
          fold === FOLD_NONE ? <i32>load<u8>(text + index) : foldedByte(scratch, fold, text, index);
        const badCharacter = field(scratch + BAD_CHARACTER, byte) - matched;
        advance = max(advance, (badCharacter + unit - 1) & -unit);
      }
    }
    shift += direction * advance;
  }
  setField(scratch, WORK, work);
  setField(scratch, MISSES, misses);
  return batched;
}

function hasTables(scratch: usize, direction: i32, worthBuilding: bool): bool {
  if (field(scratch, TABLES_DIRECTION) === direction) return true;
  if (worthBuilding) loadShiftTables();
  return worthBuilding;
}
