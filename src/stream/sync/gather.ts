import type { Sink } from '../../results/sink.js';

/**
 * All that the sink has for what was pushed. If it fails after giving something, that is given, and
 * the sink fails again at the next call: so nothing that was certain is lost. No call follows the last.
 */
export function gather<Result extends { readonly length: number }>(
  sink: Sink<unknown, Result>,
  isLast: boolean,
): Result[] {
  const results: Result[] = [];
  try {
    for (let result = sink.next(); result !== undefined; result = sink.next())
      if (result.length > 0) results.push(result);
  } catch (error) {
    if (isLast || results.length === 0) throw error;
  }
  return results;
}
