// Which of a sink's lines are given: the selected ones up to a limit, and their context. It takes
// them in either direction.

import { MappedSink, PortionSink, type Sink } from '../stream/sink.js';
import { detach, type FoundLine } from './open-line.js';

/** Context can gather to any size, and is decoded about this many bytes at a time. */
const MAX_PORTION_SIZE = 256 * 1024;

/** Gives up to `limit` selected lines, with `leading` lines ahead of each and `trailing` behind it. */
export function withContext<Chunk>(
  sink: Sink<Chunk, FoundLine[]>,
  leading: number,
  trailing: number,
  limit: number,
): Sink<Chunk, FoundLine[]> {
  if (leading === 0 && trailing === 0 && limit === Infinity) return sink;
  const waiting = new WaitingLines(leading);
  let selected = 0;
  let lastSelected = Infinity;
  let isDone = limit === 0;

  /** Adds the lines from `from` up to `to` that are near enough to lead the last selected one. */
  function addLeading(chosen: FoundLine[], lines: FoundLine[], from: number, to: number): void {
    for (let place = from; place < to; place++)
      if (Math.abs(lines[place].number - lastSelected) <= leading)
        chosen[chosen.length] = lines[place]; // V8 would not inline `push` in this file.
  }

  function choose(lines: FoundLine[]): FoundLine[] {
    const chosen: FoundLine[] = [];
    /** The lines from here on join those that wait, unless a selected one comes. */
    let first = 0;
    for (let place = 0; place < lines.length && !isDone; place++) {
      const line = lines[place];
      line.isContext ||= selected === limit;
      if (!line.isContext) {
        lastSelected = line.number;
        if (!line.goesOn) selected++;
        const count = waiting.length;
        if (count > 0) addLeading(chosen, waiting.takeAll(), 0, count);
        addLeading(chosen, lines, first, place);
      }
      const distance = Math.abs(line.number - lastSelected);
      if (distance <= trailing) {
        chosen[chosen.length] = line;
        first = place + 1;
      }
      isDone = selected === limit && distance >= trailing && !line.goesOn;
    }
    if (leading > 0) waiting.add(lines.slice(Math.max(first, lines.length - leading)));
    return chosen;
  }

  const chosen = new MappedSink(sink, choose, (): boolean => isDone);
  return new PortionSink(chosen, takePortion);
}

/**
 * The latest lines, which the next selected one may want. Each takes over the oldest one's object. If objects lived
 * this long and then died, the collector would let them pile up to many times the context's size.
 */
class WaitingLines {
  private ring: FoundLine[] = [];
  private added: number = 0;

  constructor(private readonly capacity: number) {}

  get length(): number {
    return this.ring.length;
  }

  add(lines: readonly FoundLine[]): void {
    const { ring, capacity } = this;
    detach(lines);
    for (const line of lines) {
      const place = this.added++ % capacity;
      if (place < ring.length) Object.assign(ring[place], line);
      else ring.push({ ...line });
    }
  }

  /** The oldest first. */
  takeAll(): FoundLine[] {
    const { ring } = this;
    const oldest = this.added % ring.length;
    this.ring = [];
    this.added = 0;
    return ring.slice(oldest).concat(ring.slice(0, oldest));
  }
}

function takePortion(lines: FoundLine[], from: number): FoundLine[] {
  let stop = from;
  for (let size = 0; stop < lines.length && size < MAX_PORTION_SIZE; stop++)
    size += lines[stop].next - lines[stop].from;
  return stop - from === lines.length ? lines : lines.slice(from, stop);
}
