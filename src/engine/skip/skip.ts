/** Jumps over shifts that cannot match, reading the caller's text where it lies. */
export interface Skip {
  /** Text bytes or groups read so far. */
  work: number;
  /** Gives a shift from `shift` on, with no match before it. It may lie outside the range. */
  next(shift: number): number;
}
