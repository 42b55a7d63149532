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

/**
 * A sink that passes its chunks on to another, and makes something of the results. These are classes because V8 gives
 * each object literal with a getter a shape of its own, and would compile its callers anew for each search.
 */
abstract class WrappingSink<Chunk, From, To> implements Sink<Chunk, To> {
  constructor(protected readonly inner: Sink<Chunk, From>) {}

  abstract get isDone(): boolean;
  abstract next(): To | undefined;

  push(chunk: Chunk): void {
    this.inner.push(chunk);
  }

  end(): void {
    this.inner.end();
  }
}

/** Gives what `convert` makes of each result, and is done early if it `hasEnough`. */
export class MappedSink<Chunk, From, To> extends WrappingSink<Chunk, From, To> {
  constructor(
    inner: Sink<Chunk, From>,
    private readonly convert: (result: From) => To,
    private readonly hasEnough?: () => boolean,
  ) {
    super(inner);
  }

  get isDone(): boolean {
    return this.inner.isDone || this.hasEnough?.() === true;
  }

  next(): To | undefined {
    const result = this.inner.next();
    return result === undefined ? undefined : this.convert(result);
  }
}

/** Gives each result as one item for a reader, and none for an empty one. */
export function unlessEmpty<Chunk, Result extends { readonly length: number }>(
  sink: Sink<Chunk, Result>,
): Sink<Chunk, Result[]> {
  return new MappedSink(sink, (result: Result): Result[] => (result.length > 0 ? [result] : []));
}

/** Gives each result a portion at a time. `take` makes the items of one, from a place in the result on. */
export class PortionSink<
  Chunk,
  Whole extends { readonly length: number },
  Item,
> extends WrappingSink<Chunk, Whole, Item[]> {
  private whole: Whole | undefined = undefined;
  private taken: number = 0;
  private length: number = 0;

  constructor(
    inner: Sink<Chunk, Whole>,
    private readonly take: (whole: Whole, from: number) => Item[],
  ) {
    super(inner);
  }

  get isDone(): boolean {
    return this.taken === this.length && this.inner.isDone;
  }

  next(): Item[] | undefined {
    if (this.taken === this.length) {
      this.whole = this.inner.next();
      this.taken = 0;
      this.length = this.whole?.length ?? 0;
    }
    const items = this.whole && this.take(this.whole, this.taken);
    this.taken += items?.length ?? 0;
    return items;
  }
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
