// The one way into the engines.

import type { EngineName } from '../types.js';
import type { Plan, Text } from './engine.js';
import { compareAndShift } from './js/boyer-moore.js';
import { searchWithHost } from './js/host-strings.js';
import { chooseSkip, suitsHostSearch, suitsKernel } from './strategy.js';
import type { Tally } from './tally.js';
import { wasmFailure } from './wasm/memories.js';
import { searchInWasm } from './wasm/windows.js';

/** Longer haystacks are searched in parts, so that the engines count in int32s. */
const MAX_PART = 2 ** 30;

/** Throws if `choice` is `'wasm'` and the kernel cannot load. */
export function resolveEngine(choice: EngineName | 'auto'): EngineName {
  if (choice === 'js') return 'js';
  const failure = wasmFailure();
  if (failure === undefined) return 'wasm';
  if (choice === 'auto') return 'js';
  throw new Error(`engine 'wasm' cannot load here: ${failure.cause}`, failure);
}

/**
 * Adds to `tally` the matches within `start` to `end`, which are in the text's own units, as
 * offsets from `origin`. A UTF-16 needle matches at even distances from `start`.
 */
export function search(
  plan: Plan,
  text: Text,
  start: number,
  end: number,
  tally: Tally,
  origin: number = 0,
): void {
  const { bytes, unitSize } = plan.pattern;
  const width = typeof text === 'string' ? 2 : 1;
  const first = width * start;
  // The buffer may have shrunk since the range was read, and stale bytes must not match.
  let last = width * Math.min(end, text.length) - bytes.length;
  last -= (last - first) & (unitSize - 1);
  if (last < first || tally.isFull) return;
  tally.origin = origin;
  tally.scale = 1 / width;
  if (last <= MAX_PART || typeof text === 'string')
    runEngine(plan, text, first | 0, last | 0, tally);
  else searchInParts(plan, text, first, last, tally);
}

function searchInParts(
  plan: Plan,
  text: Uint8Array,
  first: number,
  last: number,
  tally: Tally,
): void {
  const { bytes, unitSize } = plan.pattern;
  const { direction, origin } = tally;
  let shift = direction > 0 ? first : last;
  while (shift >= first && shift <= last && !tally.isFull) {
    const low = direction > 0 ? shift : Math.max(shift - MAX_PART, first);
    const high = direction > 0 ? Math.min(shift + MAX_PART, last) : shift;
    const countBefore = tally.count;
    tally.origin = origin + low;
    runEngine(plan, text.subarray(low, high + bytes.length), 0, (high - low) | 0, tally);
    const resumesLater = tally.count > countBefore && !tally.overlapping;
    const pastMatch = resumesLater ? direction * (tally.last - origin - shift) + bytes.length : 0;
    shift += direction * Math.max(MAX_PART + unitSize, pastMatch);
  }
}

/** The engines take the shifts `first` to `last`, both included, as int32s a whole unit apart. */
function runEngine(plan: Plan, text: Text, first: number, last: number, tally: Tally): void {
  const { pattern } = plan;
  const wantsKernel =
    suitsKernel(pattern, text, last - first) && resolveEngine(plan.engine) === 'wasm';
  if (wantsKernel && searchInWasm(plan, text, first, last, tally)) return;
  if (
    typeof text === 'string' &&
    plan.source !== undefined &&
    suitsHostSearch(pattern, tally.direction)
  ) {
    searchWithHost(plan.source, text, first, last, tally);
    return;
  }
  compareAndShift(
    pattern,
    text,
    first,
    last,
    tally,
    chooseSkip(plan, text, first, last, tally.direction),
  );
  plan.searched += last - first;
}
