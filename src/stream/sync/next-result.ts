import type { Sink } from '../../results/sink.js';

/**
 * The sink's next result that is not empty. A push that has results to give `canDeferError`: a failed
 * sink fails again at the next call, so nothing that was certain is lost. No call follows `end`.
 *
 * Callers loop over this. With a callback, V8 can keep one call's results alive through the next.
 */
export function nextResult<Result extends { readonly length: number }>(
  sink: Sink<unknown, Result>,
  canDeferError: boolean,
): Result | undefined {
  try {
    let result = sink.next();
    while (result?.length === 0) result = sink.next();
    return result;
  } catch (error) {
    if (canDeferError) return undefined;
    throw error;
  }
}
