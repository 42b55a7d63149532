// The two shift rules. Until their tables are loaded, each proposes the least shift, one unit.

import {
  BAD_CHARACTER,
  GOOD_SUFFIX,
  HAS_SHIFT_TABLES,
  NEEDLE_LENGTH,
  UNIT_SIZE,
} from '../../src/kernel/layout';
import { field, scratch } from '../call';
import { loadShiftTables } from '../wrapper';
import { textByte } from './compare';

/** Building the tables costs more than this many comparisons, so most searches go without. */
const WORK_WITHOUT_TABLES: i32 = 4096;

/** Brings the needle's nearest copy of the text's mismatched byte under it. */
export function badCharacterShift(shift: i32, matched: i32): i32 {
  const unit = field(UNIT_SIZE);
  if (!hasTables()) return unit;
  const byte = textByte(shift + field(NEEDLE_LENGTH) - 1 - matched);
  return (load<i32>(scratch + (byte << 2), BAD_CHARACTER) - matched + unit - 1) & -unit;
}

/** Brings the needle's nearest copy of the matched bytes under them. */
export function goodSuffixShift(matched: i32): i32 {
  const unit = field(UNIT_SIZE);
  if (!hasTables()) return unit;
  return load<i32>(scratch + field(GOOD_SUFFIX) + ((matched >> (unit - 1)) << 2));
}

export function hasTables(): bool {
  return field(HAS_SHIFT_TABLES) !== 0;
}

export function loadTablesIfWorthwhile(work: i32): void {
  if (work > WORK_WITHOUT_TABLES + 2 * field(NEEDLE_LENGTH) && !hasTables()) loadShiftTables();
}
