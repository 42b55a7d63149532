// Offsets may pass 2^31, and limits may be `Infinity`, but nearly all are small integers. These keep V8 from
// turning those into floating point, which costs a short search a third of its time.

/**
 * The first value of a field that may come to hold `Infinity` or a number past 2^31. Had the field begun as
 * a small integer, V8 would change the object's layout later, and then fail for seconds to compile its users.
 */
export const UNSET = undefined as unknown as number;

/** Unlike `Math.min` and `Math.max`, these give one of their arguments as it is. */
export function min(a: number, b: number): number {
  if (a < b) return a;
  return b;
}

export function max(a: number, b: number): number {
  if (a > b) return a;
  return b;
}
