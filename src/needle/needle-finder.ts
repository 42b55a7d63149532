// The one way into the engines for a needle.

import { HEAD_LENGTH, headLength, type Pass, type Prefixes, type Text } from '../finder/finder.js';
import { Tally } from '../finder/matches.js';
import { type Engine, searchWindows, spanOf, type Window } from '../finder/windows.js';
import { hostFacts } from '../kernel/host.js';
import { isResident } from '../kernel/memory.js';
import type { FoldMap } from '../text/folding.js';
import { BYTES_ENGINE, findByRarest, findWhole, PIECE_ENGINE, STRING_ENGINE } from './in-host.js';
import { findInKernel, loadNeedle, WASM_ENGINE } from './in-kernel.js';
import { GROUPS_ENGINE, JS_ENGINE } from './in-typescript.js';
import { Plan } from './pattern.js';
import { prefixesOfNeedle } from './prefixes.js';
import {
  chooseNearRoute,
  chooseRoute,
  coldSlowdown,
  MIN_STRING_TO_COPY,
  type Route,
  scanSpanOf,
  type TextKind,
} from './routes.js';
import { PAIRS_ENGINE, SCAN_ENGINE, scan } from './short-text.js';
import { MASKED_ENGINE } from './wildcards.js';

/** A search that may end early looks this far before it thinks the kernel worth loading. */
const COLD_SPAN = 1024 * 1024;
/** `Buffer#indexOf` is wrong past this offset. */
const MAX_HOST_OFFSET = 2 ** 31 - 1;
/** `firstSpan` drifts between these, towards twice the usual distance to a match. */
const MIN_FIRST_SPAN = 256;
const MAX_FIRST_SPAN = 8192;

const ENGINES: Readonly<Record<Exclude<Route, 'wasm' | 'js'>, Engine<Plan>>> = {
  scan: SCAN_ENGINE,
  'host-bytes': BYTES_ENGINE,
  'host-piece': PIECE_ENGINE,
  'host-string': STRING_ENGINE,
  pairs: PAIRS_ENGINE,
  groups: GROUPS_ENGINE,
};

/** No code of the user's runs during a search, so every `findFirst` can share one. */
const firstMatch = new Tally(1, true, 1);

export class NeedlePass implements Pass {
  readonly plan: Plan;
  readonly maxLength: number;
  readonly step: number;
  readonly isSet: boolean = false;
  readonly folding: FoldMap | undefined;
  readonly isMasked: boolean;
  readonly shorter: undefined = undefined;
  readonly maxListed: number = 1;
  readonly hostNeedle: string | undefined;
  private readonly scanSpan: number;
  private builtPrefixes: Prefixes | undefined = undefined;

  constructor(plan: Plan) {
    this.plan = plan;
    this.maxLength = plan.source?.length ?? plan.maxLength;
    this.step = plan.source === undefined ? plan.unitSize : 1;
    this.scanSpan = scanSpanOf(plan);
    this.folding = plan.pattern.folding;
    this.isMasked = plan.isMasked;
    this.hostNeedle = plan.suitsHost && !plan.isFolded ? plan.source : undefined;
  }

  lengthOf(): number {
    return this.maxLength;
  }

  prefixes(): Prefixes {
    const { pattern, engine, source } = this.plan;
    return (this.builtPrefixes ??= prefixesOfNeedle(
      pattern,
      (): Pass =>
        new NeedlePass(
          new Plan(
            pattern.head(headLength(pattern.bytes, pattern.folding)),
            engine,
            source?.slice(0, HEAD_LENGTH / 2),
          ),
        ),
    ));
  }

  search(text: Text, first: number, last: number, end: number, tally: Tally): void {
    searchWindows(this.plan, engineFor, text, first, last, end, tally);
  }

  /** The routes that take less time than the window loop does are taken without it. */
  findFirst(text: Text, first: number, end: number): number {
    const { hostNeedle } = this;
    const last = Math.min(end, text.length) - this.maxLength;
    if (last < first) return -1;
    if (typeof text !== 'string') {
      if (last - first <= this.scanSpan) return scan(this.plan.pattern.bytes, text, first, last);
      if (end === text.length && end <= MAX_HOST_OFFSET) return this.findNear(text, first, last);
    } else if (hostNeedle !== undefined && end === text.length) {
      // A match that is near is found sooner than any of the string is copied.
      if (this.plan.firstSpan < MIN_STRING_TO_COPY || 2 * (last - first) < MIN_STRING_TO_COPY)
        return this.learnDistance(first, text.indexOf(hostNeedle, first), 2);
    }
    return this.learnDistance(
      first,
      this.findByWindows(text, first, last, end),
      typeof text === 'string' ? 2 : 1,
    );
  }

  private findNear(text: Uint8Array, first: number, last: number): number {
    const { plan } = this;
    for (let shift = first; shift <= last; ) {
      const route =
        shift - first > MAX_FIRST_SPAN
          ? undefined
          : chooseNearRoute(plan, last - shift, hostFacts());
      let found = -2 - shift;
      if (route === 'wasm') found = findInKernel(plan, text, shift);
      else if (route === 'host-piece') found = findByRarest(plan, text, shift);
      else if (route === 'host-bytes') found = findWhole(plan, text, shift);
      if (found >= -1) return this.learnDistance(first, found, 1);
      if (found === -2 - shift)
        return this.learnDistance(first, this.findByWindows(text, shift, last, text.length), 1);
      shift = -2 - found;
    }
    return -1;
  }

  private findByWindows(text: Text, first: number, last: number, end: number): number {
    firstMatch.count = 0;
    firstMatch.last = -1;
    searchWindows(this.plan, engineFor, text, first, last, end, firstMatch);
    return firstMatch.last;
  }

  /** Gives `found`. */
  private learnDistance(first: number, found: number, width: number): number {
    const { plan } = this;
    if (found < 0) return found;
    const wanted = Math.min(2 * width * (found - first), MAX_FIRST_SPAN);
    plan.firstSpan = Math.max(plan.firstSpan + ((wanted - plan.firstSpan) >> 3), MIN_FIRST_SPAN);
    return found;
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
  const portable = plan.isMasked ? MASKED_ENGINE : JS_ENGINE;
  if (route === 'wasm') return loadNeedle(plan, window, tally) ? WASM_ENGINE : portable;
  if (isCold) host.coldWork += spanOf(window) * (route === 'js' ? coldSlowdown(plan) : 1);
  return route === 'js' ? portable : ENGINES[route];
}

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
