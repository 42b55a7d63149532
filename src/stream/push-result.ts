// One push to a `Splitter` or a `Segmenter` gives all of a chunk's items at once, which may be too many for the heap.

import { max } from '../core/numbers.js';
import { matchesBySlice } from '../finder/cursor.js';
import type { Matches } from '../finder/matches.js';
import { Request } from '../finder/request.js';
import type { Text } from '../input/text.js';
import {
  fitsHeap,
  HEAP_ROOM,
  isWide,
  MAX_PIECES,
  pieceSize,
  tooLarge,
  UNCHECKED_SIZE,
} from '../results/heap.js';
import type { SearchSink } from './search-sink.js';

export interface ItemKind {
  readonly name: string;
  /** The heap bytes that each takes besides its piece of the stream. */
  readonly overhead: number;
  /** How many items a match gives, and how many more if text stands before it. */
  readonly atMatch: number;
  readonly beforeMatch: number;
}

/** A sink that cuts its stream into items. */
interface CuttingSink<Item> extends SearchSink<Text, Item[]> {
  readonly items: ItemKind;
}

/** All the items of the chunk that has been pushed, or without one of the stream's end. */
export function takeItems<Item>(sink: CuttingSink<Item>, chunk: unknown): Item[] {
  const origin = sink.keptFrom;
  const first = sink.nextFilled(false);
  if (first === undefined) return [];
  let portion = sink.nextFilled(chunk !== undefined);
  // A small chunk gives no more than one portion, which needs no joining.
  if (portion === undefined) return first;
  const portions = [first];
  const isDecoded = sink.isText && typeof chunk !== 'string';
  for (let count = first.length, isCounted = false; portion; ) {
    portions.push(portion);
    count += portion.length;
    const textSize = isDecoded ? sink.decided - origin : 0;
    if (!isCounted && count * itemSize(sink) + textSize > UNCHECKED_SIZE) {
      countRest(sink, count, origin, isDecoded);
      isCounted = true;
    }
    portion = sink.nextFilled(chunk !== undefined);
  }
  return ([] as Item[]).concat(...portions);
}

/**
 * Fails the sink unless the rest of the chunk's items fit beside the `made` ones, which start at `origin`. Only text that
 * `isDecoded` takes room of its own: bytes lie outside the heap, and a string is in it already.
 */
function countRest(
  sink: CuttingSink<unknown>,
  made: number,
  origin: number,
  isDecoded: boolean,
): void {
  const { matches, buffer, items, query } = sink;
  const { request } = matches;
  const finder = query.finderFor(buffer.text);
  let offset = max(sink.decided, buffer.start);
  let textSize = isDecoded ? offset - origin : 0;
  let [count, itemStart, limit] = [made, sink.keptFrom, request.limit - matches.count];
  const add = (found: Matches): void => {
    for (let place = found.taken; place < found.length; itemStart = found.endAt(place++))
      count += items.atMatch + (found.offsets[place] > itemStart ? items.beforeMatch : 0);
    const size = count * itemSize(sink, (itemStart - origin) / count - 1) + textSize;
    if (count > MAX_PIECES || !fitsHeap(size))
      sink.fail(tooLarge(`${count} ${items.name} or more`, HEAP_ROOM, 'smaller chunks'));
  };
  add(matches);
  for (const text of buffer.ahead(offset)) {
    if (isDecoded) textSize += (isWide(text as string) ? 2 : 1) * text.length;
    const rest = new Request({ ...request, start: max(request.start, offset), limit });
    for (const found of matchesBySlice(finder, text, rest, offset)) {
      add(found);
      limit -= found.length;
    }
    offset += text.length;
  }
}

function itemSize({ isText, items }: CuttingSink<unknown>, meanLength?: number): number {
  return pieceSize(isText, meanLength) + items.overhead;
}
