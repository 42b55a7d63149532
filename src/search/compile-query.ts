// The query for a stream or a file, where a set may stand for the needle. The code for sets is not
// imported here, so that a program without sets bundles none of it.

import { BUILD_ID } from '../build-id.generated.js';
import type { CompileOptions } from '../types.js';
import { compileNeedle } from './compiled-needle.js';
import { type Description, keptAt, SET_KEY } from './needle.js';
import { overrideOptions, type Query } from './query.js';

type QueryClass = new (needles: unknown, options: CompileOptions) => Query;

let OwnSet: QueryClass | undefined;
/** Sets of other versions of the package, compiled again. */
const recompiled = new WeakMap<Description, Query>();

/** The code for sets calls this when it is loaded. */
export function provideSetClass(SetClass: QueryClass): void {
  OwnSet = SetClass;
}

export function compileQuery(needle: unknown, options: CompileOptions): Query {
  const set = keptAt(needle, SET_KEY);
  return set ? withOptions(adoptSet(set), options) : compileNeedle(needle, options).refuseEmpty();
}

/** Where something compiled stands for a needle, `options` override its own. */
export function withOptions(query: Query, options: CompileOptions): Query {
  if (!query.conflictWith(options)) return query;
  const all = overrideOptions(query, options);
  const SameKind = query.constructor as QueryClass;
  const { variant } = query;
  const fits =
    variant?.hasOwnEncoding === (all.encoding !== undefined) && !variant.conflictWith(all);
  return fits ? variant : (query.variant = new SameKind(query.source, all));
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
