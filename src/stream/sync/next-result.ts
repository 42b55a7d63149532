import type { Sink } from '../../results/sink.js';

/**
 * The sink's next result that is not empty. If the sink fails while the caller `hasResults` to give,
 * there is none, and the sink fails again at the next push: so nothing that was certain is lost.
 *
 * Callers loop over this. With a callback, V8 can keep one call's results alive through the next.
 */
export function nextResult<Result extends { readonly length: number }>(
  sink: Sink<unknown, Result>,
  hasResults: boolean,
): Result | undefined {
  try {
    let result = sink.next();
    while (result?.length === 0) result = sink.next();
    return result;
  } catch (error) {
    if (hasResults) return undefined;
    throw error;
  }
}
