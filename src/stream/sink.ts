// A sink turns chunks into results, synchronously. The classes, the web streams, Node's transforms, the iterators
// and the command all drive one.

/** After `push` or `end`, call `next` until it gives nothing. */
export interface Sink<Chunk, Result> {
  /** Whether `next` will give nothing more, whatever is pushed. */
  readonly isDone: boolean;
  /** The chunk must stay as it is until `next` has given nothing. */
  push(chunk: Chunk): void;
  end(): void;
  /** Does a bounded amount of work. What it gives may be empty. */
  next(): Result | undefined;
}

/** Pushes a chunk, or without one ends the stream, and does all the work that this brings. The results are dropped. */
export function feed<Chunk>(sink: Sink<Chunk, unknown>, chunk: Chunk | undefined): void {
  if (chunk === undefined) sink.end();
  else sink.push(chunk);
  while (!sink.isDone && sink.next() !== undefined);
}

/** Gives what `convert` makes of each result, and is done early if it `hasEnough`. */
export function mapSink<Chunk, From, To>(
  sink: Sink<Chunk, From>,
  convert: (result: From) => To,
  hasEnough?: () => boolean,
): Sink<Chunk, To> {
  return {
    get isDone(): boolean {
      return sink.isDone || hasEnough?.() === true;
    },
    push: (chunk: Chunk): void => sink.push(chunk),
    end: (): void => sink.end(),
    next(): To | undefined {
      const result = sink.next();
      return result === undefined ? undefined : convert(result);
    },
  };
}

/** Gives each result as one item for a reader, and none for an empty one. */
export function unlessEmpty<Chunk, Result extends { readonly length: number }>(
  sink: Sink<Chunk, Result>,
): Sink<Chunk, Result[]> {
  return mapSink(sink, (result: Result): Result[] => (result.length > 0 ? [result] : []));
}

/** Gives each result a portion at a time. `take` makes the items of one, from a place in the result on. */
export function inPortions<Chunk, Whole extends { readonly length: number }, Item>(
  sink: Sink<Chunk, Whole>,
  take: (whole: Whole, from: number) => Item[],
): Sink<Chunk, Item[]> {
  let whole: Whole | undefined;
  let [taken, length] = [0, 0];
  return {
    get isDone(): boolean {
      return taken === length && sink.isDone;
    },
    push: (chunk: Chunk): void => sink.push(chunk),
    end: (): void => sink.end(),
    next(): Item[] | undefined {
      if (taken === length) {
        whole = sink.next();
        taken = 0;
        length = whole?.length ?? 0;
      }
      const items = whole && take(whole, taken);
      taken += items?.length ?? 0;
      return items;
    },
  };
}

/** Gives each chunk as it is, for a source that has done the search. */
export function relaySink<Chunk>(): Sink<Chunk, Chunk> {
  const waiting: Chunk[] = [];
  return {
    isDone: false,
    push: (chunk: Chunk): void => void waiting.push(chunk),
    end(): void {},
    next: (): Chunk | undefined => waiting.pop(),
  };
}
