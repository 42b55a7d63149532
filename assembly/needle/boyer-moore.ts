// The compare-and-shift loop and its two shift rules. The twin of src/needle/in-typescript.ts.

import * as layout from '../../src/kernel/layout';
import {
  field,
  flags,
  lastShift,
  report,
  reportEvery,
  scratch,
  setField,
  text,
  wanted,
} from '../call';
import { loadShiftTables } from '../wrapper';
import { countMatched, matchesAtAGlance, textByte } from './compare';
import { beginSkipping, nextCandidate, reportCandidates } from './skip';

export function searchNeedle(): void {
  beginSkipping();
  setField(layout.WORK, 0);
  setField(layout.LAST_LENGTH, field(layout.NEEDLE_LENGTH));
  const mayReportAll = flags & layout.OVERLAPPING || !(flags & layout.CAN_OVERLAP);
  if (flags & layout.PROBES_DECIDE && mayReportAll) reportCandidates();
  else if (flags & layout.MASKED) compareUnderMask();
  else compareAndShift();
}

function compareAndShift(): void {
  const length = field(layout.NEEDLE_LENGTH);
  const skips = field(layout.PROBE_COUNT) > 0;
  let shift = 0;
  let known = 0; // Galil rule: the last match has covered this many bytes, which need no comparing.
  let work = 0;
  let expected = -1; // Where the next match lies if the text repeats itself.

  while (shift <= lastShift && wanted > 0) {
    if (
      skips &&
      known === 0 &&
      work <= layout.WORK_PER_SHIFT * shift + layout.WORK_ALLOWANCE + 2 * length
    ) {
      shift = nextCandidate(shift);
      if (shift < 0) break;
    }

    const matched = countMatched(shift, known);
    work += min(matched + 1, length - known);
    loadTablesIfWorthwhile(work);

    let advance: i32;
    if (matched < length) {
      advance = max(badCharacterShift(shift, matched), goodSuffixShift(matched));
      known = 0;
    } else {
      report(shift);
      advance = flags & layout.OVERLAPPING ? goodSuffixShift(length) : length;
      known = hasTables() ? length - advance : 0;
      if (shift === expected) shift = reportRepeats(shift, advance, length, length - advance);
      expected = field(layout.FOLDING) === 0 ? shift + advance : -1;
    }
    shift += advance;
  }
  setField(layout.WORK, work);
}

// The two shift rules. Until their tables are loaded, each proposes the least shift, one unit.

/** Building the tables costs more than this many comparisons, so most searches go without. */
const WORK_WITHOUT_TABLES: i32 = 4096;

/** Brings the needle's nearest copy of the text's mismatched byte under it. */
function badCharacterShift(shift: i32, matched: i32): i32 {
  const unit = field(layout.UNIT_SIZE);
  if (!hasTables()) return unit;
  const byte = textByte(shift + field(layout.NEEDLE_LENGTH) - 1 - matched);
  return (load<i32>(scratch + (byte << 2), layout.BAD_CHARACTER) - matched + unit - 1) & -unit;
}

/** Brings the needle's nearest copy of the matched bytes under them. */
function goodSuffixShift(matched: i32): i32 {
  const unit = field(layout.UNIT_SIZE);
  if (!hasTables()) return unit;
  return load<i32>(scratch + field(layout.GOOD_SUFFIX) + ((matched >> (unit - 1)) << 2));
}

function hasTables(): bool {
  return field(layout.GOOD_SUFFIX) !== 0;
}

function loadTablesIfWorthwhile(work: i32): void {
  if (work > WORK_WITHOUT_TABLES + 2 * field(layout.NEEDLE_LENGTH) && !hasTables())
    loadShiftTables();
}

// The search for a needle with wildcards, across which no shift rule holds. The needle's length is
// bounded, and so is the work at a shift. The twin of `byMask` in src/needle/in-typescript.ts.

function compareUnderMask(): void {
  const length = field(layout.NEEDLE_LENGTH);
  const step = flags & layout.OVERLAPPING ? 1 : length;
  let expected = -1;
  let shift = nextCandidate(0);
  while (shift >= 0 && wanted > 0) {
    let advance = 1;
    if (matchesAtAGlance(shift, length)) {
      report(shift);
      if (shift === expected) shift = reportRepeats(shift, step, length, 0);
      expected = shift + step;
      advance = step;
    }
    shift = nextCandidate(shift + advance);
  }
}

// In text that repeats itself, such as a run of zeros, matches repeat too and need no comparison.

/**
 * The needle matches at `shift`, and matched a `period` before. Reports the further matches for as
 * long as the text keeps that period, and gives the last of them. The first `known` bytes
 * of the next match are known to keep it.
 */
function reportRepeats(shift: i32, period: i32, length: i32, known: i32): i32 {
  const start = text + shift + period;
  const shared = length - period;
  const most = lastShift - shift + shared;
  let run = known;
  let equal: i32;
  do {
    equal = ctz(~i8x16.bitmask(i8x16.eq(v128.load(start + run), v128.load(start + run - period))));
    run += equal;
  } while (equal === 16 && run < most);
  const count = min(max(min(run, most) - shared, 0) / period, wanted);
  reportEvery(shift + period, period, count);
  return shift + count * period;
}
