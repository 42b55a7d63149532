// The query for a stream or a file, where a set may stand for the needle. The code for sets is not
// imported here, so that a program without sets bundles none of it.

import { BUILD_ID } from '../build-id.generated.js';
import type { CompileOptions } from '../types.js';
import { compileNeedle } from './compiled-needle.js';
import { type Description, keptAt, SET_KEY } from './needle.js';
import { overrideOptions, type Query } from './query.js';

type SetClass = new (needles: unknown, options: CompileOptions) => Query;

let OwnSet: SetClass | undefined;
/** Sets of other versions of the package, compiled again. */
const recompiled = new WeakMap<Description, Query>();

/** The code for sets calls this when it is loaded. */
export function provideSetClass(SetClass: SetClass): void {
  OwnSet = SetClass;
}

export function compileQuery(needle: unknown, options: CompileOptions): Query {
  const set = keptAt(needle, SET_KEY);
  return set ? adoptSet(set).withOptions(options) : compileNeedle(needle, options).refuseEmpty();
}

/** A copy of this very build, such as its CommonJS twin, has the same internals. Any other may not. */
function adoptSet(set: Description): Query {
  if (set.buildId === BUILD_ID) return set as Query;
  if (OwnSet === undefined) {
    throw new TypeError(
      "needle is a set from another version of boyer-moore-wasm. Compile its needles with this version's boyer-moore-wasm/set",
    );
  }
  let own = recompiled.get(set);
  if (!own) recompiled.set(set, (own = new OwnSet(set.source, overrideOptions(set, {}))));
  return own;
}
