// The compare-and-shift loop and its two shift rules. The twin of src/core/boyer-moore.ts.

import * as layout from '../../src/core/layout';
import {
  flags,
  lastShift,
  length,
  reportBlock,
  reportEvery,
  scratch,
  setField,
  text,
  wanted,
} from './call';
import { Comparer } from './compare';
import { loadShiftTables } from './env';
import { sampleProbes, spreadProbes } from './probes';
import { beginSkipping, nextCandidate } from './skip';

export function searchNeedle<Kind extends Comparer>(comparer: Kind): void {
  if (flags & layout.SAMPLES) sampleProbes(comparer);
  else if (!(flags & layout.HAS_PROBES)) spreadProbes();
  let shift = 0;
  let known = 0; // Galil rule: the last match has covered this many bytes, which need no comparing.
  let work = 0;
  let hasTables = false;
  let expected = -1; // Where the next match lies if the text repeats itself.
  beginSkipping();

  while (shift <= lastShift && wanted > 0) {
    const budget = layout.WORK_PER_SHIFT * shift + layout.WORK_ALLOWANCE + 2 * length;
    if (known === 0 && work <= budget) shift = nextCandidate(comparer, shift);
    if (shift < 0) break;

    const matched = comparer.countMatched(shift, known);
    work += min(matched + 1, length - known);
    if (!hasTables && work > layout.WORK_WITHOUT_TABLES + 2 * length && comparer.hasShiftRules()) {
      loadShiftTables();
      hasTables = true;
    }

    // The good-suffix rule brings the needle's nearest copy of the matched bytes under them.
    let advance = hasTables ? load<i32>(scratch + (matched << 2), layout.GOOD_SUFFIX) : 1;
    known = 0;
    if (matched < length) {
      // The bad-character rule brings its nearest copy of the mismatched byte under that.
      if (hasTables) {
        const byte = comparer.byteAt(shift + length - 1 - matched);
        advance = max(advance, load<i32>(scratch + (byte << 2), layout.BAD_CHARACTER) - matched);
      }
    } else {
      const isWanted = !(flags & layout.EVEN_SHIFTS && shift & 1);
      if (isWanted && !(flags & layout.OVERLAPPING)) advance = length;
      if (hasTables) known = length - advance;
      if (isWanted) {
        reportBlock(shift, 1);
        if (shift === expected && comparer.findsRepeats())
          shift = reportRepeats(shift, advance, known);
        expected = shift + advance;
      }
    }
    shift += advance;
  }
  setField(layout.WORK, work);
}

/**
 * In text that repeats itself, such as a run of zeros, matches repeat too and need no comparison. The needle
 * matches at `shift`, and matched a `period` before. This reports the further matches for as long as the text
 * keeps that period, which the first `known` bytes of the next match do. Gives the last of them.
 */
function reportRepeats(shift: i32, period: i32, known: i32): i32 {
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
