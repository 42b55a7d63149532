import type { Tally } from '../tally.js';

/**
 * Leaves a short needle to the host's own string search, which nothing that reads a string from
 * JavaScript can beat. That may take O(nm), which is linear only because m is bounded here.
 */
export function searchWithHost(
  needle: string,
  text: string,
  first: number,
  last: number,
  tally: Tally,
): void {
  const range = text.slice(first >> 1, (last >> 1) + needle.length);
  const advance = tally.overlapping ? 1 : needle.length;
  const forward = tally.direction > 0;
  let index = forward ? range.indexOf(needle) : range.lastIndexOf(needle);
  while (index >= 0) {
    tally.add(first + 2 * index);
    if (tally.isFull) break;
    if (forward) index = range.indexOf(needle, index + advance);
    else index = index < advance ? -1 : range.lastIndexOf(needle, index - advance);
  }
}
