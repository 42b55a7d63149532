import type { Pattern } from '../pattern/pattern.js';
import type { EngineName } from '../types.js';
import type { Probes } from './wasm/probes.js';

/** Engines read a string as its UTF-16LE bytes, so all their positions are in bytes. */
export type Text = Uint8Array | string;

/** Covers a short haystack, and still copies in the time that a few calls take. */
const FIRST_NEAR_SPAN = 2048;

/** A pattern, with what searches for it have learnt. That changes their speed, never a result. */
export class Plan {
  readonly pattern: Pattern;
  readonly engine: EngineName | 'auto';
  /** The needle itself, if the plan is for searching strings. */
  readonly source: string | undefined;
  /** Bytes searched so far. Tuning that costs time waits until this shows that it will pay. */
  searched: number = 0;
  probes: Probes | undefined;
  /** How many shifts `indexOf` tries before it sets up a whole search. */
  nearSpan: number = FIRST_NEAR_SPAN;

  constructor(pattern: Pattern, engine: EngineName | 'auto', source?: string) {
    this.pattern = pattern;
    this.engine = engine;
    this.source = source;
  }
}
