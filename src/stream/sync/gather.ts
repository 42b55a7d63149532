import type { Sink } from '../../results/sink.js';

/**
 * Calls `add` with all that the sink has for what was pushed. If it fails after giving something, that
 * is kept, and the sink fails again at the next call: so nothing that was certain is lost. No call
 * follows the last.
 */
export function gather<Result extends { readonly length: number }>(
  sink: Sink<unknown, Result>,
  isLast: boolean,
  add: (result: Result) => void,
): void {
  for (let hasGiven = false; ; ) {
    let result: Result | undefined;
    try {
      result = sink.next();
    } catch (error) {
      if (isLast || !hasGiven) throw error;
    }
    if (result === undefined) return;
    if (result.length === 0) continue;
    hasGiven = true;
    add(result);
  }
}
