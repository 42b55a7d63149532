import type { Pattern } from '../pattern/pattern.js';
import type { EngineName } from '../types.js';
import type { Tally } from './tally.js';
import type { Probes } from './wasm/probes.js';

/** Engines read a string as its UTF-16LE bytes, so all their positions are in bytes. */
export type Text = Uint8Array | string;

/** A pattern, with what searches for it have learnt. That changes their speed, never a result. */
export class Plan {
  readonly pattern: Pattern;
  readonly engine: EngineName | 'auto';
  /** The needle itself, if the plan is for searching strings. */
  readonly source: string | undefined;
  /** Bytes searched so far. Tuning that costs time waits until this shows that it will pay. */
  searched: number = 0;
  probes: Probes | undefined;

  constructor(pattern: Pattern, engine: EngineName | 'auto', source?: string) {
    this.pattern = pattern;
    this.engine = engine;
    this.source = source;
  }
}

/**
 * Adds to `tally` the matches that start from `first` to `last`, both included, until it is full.
 * The pattern is not empty and fits the text at `last`; `last - first` is a whole number of the
 * pattern's units and not negative; and every position fits an int32.
 */
export type Engine = (plan: Plan, text: Text, first: number, last: number, tally: Tally) => void;

/** Jumps over shifts that cannot match, reading the caller's text where it lies. */
export interface Skip {
  /** How many bytes past the result of `next` a match may still start. */
  readonly reach: number;
  /** Text bytes or groups read so far. */
  work: number;
  /** Gives a shift from `shift` on, with no match before it. It may lie outside the range. */
  next(shift: number): number;
}
