// The WebAssembly engine: takes the kernel through the text, a window at a time.

import type { Plan, Text } from '../engine.js';
import type { Skip } from '../skip.js';
import { chooseLeap } from '../strategy.js';
import type { Tally } from '../tally.js';
import { residentWorkspace, sharedWorkspace } from './memories.js';
import { probesFor } from './probes.js';
import { COPY_ALIGNMENT } from './workspace.js';

/** Windows start small, so that an early match does not pay for copying what follows it. */
const FIRST_SPAN = 2048;
/** A window this size stays in the level 2 cache between the copy and the search. */
const MAX_SPAN = 128 * 1024;
/** A leap that jumps less than this saves less than the extra window after it costs. */
const LEAP_COST = 8192;
/** Bounds how long a leap is still tried after the text has stopped suiting it. */
const MAX_LEAP_CREDIT = 8 * LEAP_COST;

/** Tries the shifts `first` to `last`. Gives `false`, having done nothing, if memory is refused. */
export function searchInWasm(
  plan: Plan,
  text: Text,
  first: number,
  last: number,
  tally: Tally,
): boolean {
  const { pattern } = plan;
  const { unitSize } = pattern;
  const { length } = pattern.bytes;
  const { direction } = tally;
  // Windows overlap by the needle's length, so their span must outweigh it for linear time.
  const maxSpan = Math.max(MAX_SPAN, 2 * length);
  const mayBeResident = typeof text !== 'string' && last - first > FIRST_SPAN;
  const resident = mayBeResident ? residentWorkspace(pattern, text) : undefined;
  const workspace = resident ?? sharedWorkspace(pattern, COPY_ALIGNMENT + maxSpan + length);
  if (workspace === undefined) return false;
  tally.work += workspace.load(pattern);

  const probes = probesFor(plan);
  let shift = direction > 0 ? first : last;
  let span = Math.max(FIRST_SPAN, 2 * length);
  // A search for all matches will need all of the text, unless a leap spares it.
  if (tally.limit > last - first && plan.searched > 0) span = maxSpan;
  let leap: Skip | undefined;
  let credit = 0;

  while (shift >= first && shift <= last && !tally.isFull) {
    leap ??= chooseLeap(plan, text, first, last, direction, resident !== undefined);
    if (leap !== undefined) {
      const jump = direction * (leap.next(shift) - shift);
      shift += direction * jump;
      if (shift < first || shift > last) break;
      credit = Math.min(Math.max(credit + jump - LEAP_COST, -LEAP_COST), MAX_LEAP_CREDIT);
      if (credit > 0) span = length - unitSize;
    }

    const low = direction > 0 ? shift : Math.max(shift - span, first);
    const high = direction > 0 ? Math.min(shift + span, last) : shift;
    const address = resident
      ? (text as Uint8Array).byteOffset + low
      : workspace.copyIn(text, low, high + length);
    const countBefore = tally.count;
    workspace.run(probes, address, high - low, low, tally);
    const matches = tally.count - countBefore;
    tally.work += length;
    plan.searched += high - low;
    probes.learn(workspace, address, high - low, high - low, matches);

    let advance = span + unitSize;
    if (matches > 0 && !tally.overlapping) {
      advance = Math.max(advance, direction * (tally.lastPosition - shift) + length);
    }
    shift += direction * advance;
    span = Math.min(Math.max(2 * span, FIRST_SPAN), maxSpan);
  }
  tally.work += leap?.work ?? 0;
  return true;
}
