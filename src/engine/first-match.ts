// `indexOf` on bytes. It is often called in a loop or on short input, where setting up a whole
// search would take longer than finding the match, so the nearest stretch is tried first.

import type { Plan } from './engine.js';
import { search } from './search.js';
import {
  chooseByteToSeek,
  MAX_NEAR_NEEDLE_LENGTH,
  MAX_NEAR_SPAN,
  MIN_NEAR_SPAN,
} from './strategy.js';
import { Tally } from './tally.js';
import { sharedWorkspace } from './wasm/memories.js';
import { probesFor } from './wasm/probes.js';
import { COPY_ALIGNMENT } from './wasm/workspace.js';

/** The offset of the first match within `start` to `end`, or -1. `start` is on a whole unit. */
export function findFirst(plan: Plan, text: Uint8Array, start: number, end: number): number {
  const { pattern } = plan;
  const { bytes } = pattern;
  const last = Math.min(end, text.length) - bytes.length;
  let shift = start;
  if (shift > last) return -1;

  if (bytes.length <= MAX_NEAR_NEEDLE_LENGTH && plan.engine !== 'js') {
    const position = chooseByteToSeek(plan, text, end);
    if (position >= 0) {
      const found = text.indexOf(bytes[position], shift + position);
      shift = found - position;
      if (found < 0 || shift > last) return -1;
      if (startsAt(text, bytes, shift)) return shift;
    }
    const span = Math.min(plan.nearSpan, last - shift);
    const workspace = sharedWorkspace(pattern, COPY_ALIGNMENT + span + bytes.length);
    if (workspace !== undefined) {
      const probes = probesFor(plan);
      workspace.load(pattern);
      const address = workspace.copyIn(text, shift, shift + span + bytes.length);
      const distance = workspace.runToFirst(probes, address, span);
      if (distance >= 0) {
        if (span === plan.nearSpan) {
          probes.learn(workspace, address, distance, span, 0);
          plan.nearSpan = nextSpan(span, distance);
        }
        return shift + distance;
      }
      if (shift + span === last) return -1;
      plan.nearSpan = nextSpan(span, span);
      shift += span + pattern.unitSize;
    }
  }
  const tally = new Tally(1, true, 1);
  search(plan, text, shift, end, tally);
  return tally.last;
}

/** Drifts towards twice the usual distance to a match, and stays even. */
function nextSpan(span: number, distance: number): number {
  return Math.min(Math.max(span + ((2 * distance - span) >> 3), MIN_NEAR_SPAN), MAX_NEAR_SPAN) & -2;
}

function startsAt(text: Uint8Array, bytes: Uint8Array, shift: number): boolean {
  let index = bytes.length - 1;
  while (index >= 0 && text[shift + index] === bytes[index]) index--;
  return index < 0;
}
