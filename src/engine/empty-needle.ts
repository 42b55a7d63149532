import type { Text } from './pass.js';
import { NeedlePass } from './search.js';
import type { Tally } from './tally.js';

/** The empty needle matches at every step, so it needs no engine. */
export class EmptyPass extends NeedlePass {
  override search(_: Text, first: number, last: number, end: number, tally: Tally): void {
    const { step } = this;
    const available = Math.floor((Math.min(last, end) - first) / step) + 1;
    const count = Math.min(available, tally.limit - tally.count);
    if (count <= 0) return;
    const from = tally.origin + (tally.direction > 0 ? first : first + (available - 1) * step);
    const stride = tally.direction * step;
    for (let index = 0; tally.list && index < count; index++)
      tally.list.push(from + index * stride, 0, 0);
    tally.count += count;
    tally.last = tally.lastEnd = from + (count - 1) * stride;
  }

  override findFirst(_: Text, first: number, end: number): number {
    return first <= end ? first : -1;
  }
}
