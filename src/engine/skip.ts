/** A hit breaks the processor's pipeline, for about the time that this many bytes take. */
const BYTES_PER_HIT = 1024;
/** Hits come in clusters. After this many more than it can afford, a skip gives way. */
const SPARE_HITS = 4;

/** Jumps over shifts that cannot match, reading the caller's text where it lies. */
export interface Skip {
  /** Text bytes or groups read so far. */
  work: number;
  /** Gives a shift from `shift` on, with no match before it. It may lie outside the range. */
  next(shift: number): number;
}

/** Whether a skip that has come `distance` bytes should go on after `hits` false hits. */
export function canAffordHit(hits: number, distance: number): boolean {
  return (hits - SPARE_HITS) * BYTES_PER_HIT <= Math.abs(distance);
}
