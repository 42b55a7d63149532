// The one way into the engines for a needle.

import type { FoldMap } from '../pattern/folding.js';
import { BYTES_ENGINE, PIECE_ENGINE } from './host/bytes.js';
import { hostFacts } from './host/facts.js';
import { STRING_ENGINE } from './host/strings.js';
import { GROUPS_ENGINE, JS_ENGINE } from './js/engine.js';
import { PrefixWalker } from './js/prefix-walker.js';
import { SCAN_ENGINE, scan } from './js/scan.js';
import type { Pass, Text, Walker } from './matcher.js';
import type { Plan } from './plan.js';
import { chooseRoute, coldSlowdown, type Route, type TextKind } from './strategy.js';
import { Tally } from './tally.js';
import { isResident } from './wasm/memories.js';
import { loadNeedle, WASM_ENGINE } from './wasm/needle.js';
import { type Engine, searchWindows, spanOf, type Window } from './windows.js';

/** A search that may end early looks this far before it thinks the kernel worth loading. */
const COLD_SPAN = 1024 * 1024;
/** `firstSpan` drifts between these, towards twice the usual distance to a match. */
const MIN_FIRST_SPAN = 256;
const MAX_FIRST_SPAN = 8192;

const ENGINES: Readonly<Record<Exclude<Route, 'wasm'>, Engine<Plan>>> = {
  scan: SCAN_ENGINE,
  'host-bytes': BYTES_ENGINE,
  'host-piece': PIECE_ENGINE,
  'host-string': STRING_ENGINE,
  groups: GROUPS_ENGINE,
  js: JS_ENGINE,
};

/** No code of the user's runs during a search, so every `findFirst` can share one. */
const firstMatch = new Tally(1, true, 1);

export class NeedlePass implements Pass {
  readonly plan: Plan;
  readonly maxLength: number;
  readonly step: number;
  readonly maxNesting: number = 1;
  readonly isSet: boolean = false;
  readonly folding: FoldMap | undefined;
  readonly hostNeedle: string | undefined;

  constructor(plan: Plan) {
    this.plan = plan;
    this.maxLength = plan.source?.length ?? plan.maxLength;
    this.step = plan.source === undefined ? plan.unitSize : 1;
    this.folding = plan.pattern.folding;
    this.hostNeedle = plan.suitsHost && !plan.isFolded ? plan.source : undefined;
  }

  lengthOf(): number {
    return this.maxLength;
  }

  search(text: Text, first: number, last: number, end: number, tally: Tally): void {
    searchWindows(this.plan, engineFor, text, first, last, end, tally);
  }

  /** The two routes that take less time than the window loop does are taken without it. */
  findFirst(text: Text, first: number, end: number): number {
    const { plan } = this;
    const last = Math.min(end, text.length) - this.maxLength;
    if (last < first) return -1;
    if (typeof text !== 'string') {
      if (chooseRoute(plan, 'bytes', last - first, 1, hostFacts()) === 'scan')
        return scan(plan.pattern.bytes, text, first, last, 1);
    } else if (end === text.length && this.hostNeedle !== undefined) {
      if (chooseRoute(plan, 'string', 2 * (last - first), 1, hostFacts()) === 'host-string')
        return text.indexOf(this.hostNeedle, first);
    }
    return this.findByWindows(text, first, last, end);
  }

  createWalker(): Walker {
    return new PrefixWalker(this.plan.pattern);
  }

  private findByWindows(text: Text, first: number, last: number, end: number): number {
    const { plan } = this;
    firstMatch.count = 0;
    searchWindows(plan, engineFor, text, first, last, end, firstMatch);
    if (firstMatch.count === 0) return -1;
    const wanted = Math.min((2 * (firstMatch.last - first)) / firstMatch.scale, MAX_FIRST_SPAN);
    plan.firstSpan = Math.max(plan.firstSpan + ((wanted - plan.firstSpan) >> 3), MIN_FIRST_SPAN);
    return firstMatch.last;
  }
}

function engineFor(plan: Plan, window: Window, tally: Tally): Engine<Plan> {
  const { text } = window;
  const host = hostFacts();
  const isCold = host.kernel === 'unloaded' && plan.engine !== 'js';
  if (isCold && tally.limit < Infinity && spanOf(window) > Math.max(COLD_SPAN, 2 * plan.maxLength))
    window.finalShift = window.shift + tally.direction * Math.max(COLD_SPAN, 2 * plan.maxLength);
  const kind: TextKind =
    typeof text === 'string' ? 'string' : isResident(text) ? 'resident' : 'bytes';
  const route = chooseRoute(plan, kind, spanOf(window), tally.direction, host);
  if (route === 'wasm') return loadNeedle(plan, window, tally) ? WASM_ENGINE : JS_ENGINE;
  if (isCold) host.coldWork += spanOf(window) * (route === 'js' ? coldSlowdown(plan) : 1);
  return ENGINES[route];
}
