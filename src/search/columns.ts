// A set's matches as users get them.

import { createColumn, type MatchList } from '../engine/match-list.js';
import type { Matcher } from '../engine/matcher.js';
import type { MatchColumns } from '../types.js';

export function copyColumns(matcher: Matcher, list: MatchList): MatchColumns {
  const lengths = createColumn(Uint32Array, list.length);
  const indexes = createColumn(Uint32Array, list.length);
  for (let place = 0; place < list.length; place++)
    lengths[place] = matcher.lengthOf((indexes[place] = list.indexes[place]));
  return { offsets: list.copyOffsets(), lengths, indexes };
}
