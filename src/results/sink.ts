/** Turns chunks into results, synchronously. After `push` or `end`, call `next` until it gives nothing. */
export interface Sink<Chunk, Result> {
  /** Whether `next` will give nothing more, whatever is pushed. */
  readonly isDone: boolean;
  /** The chunk must stay as it is until `next` has given nothing. */
  push(chunk: Chunk): void;
  end(): void;
  /** Does a bounded amount of work. What it gives may be empty. */
  next(): Result | undefined;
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

/** Gives each chunk as it is, for a source that has done the work. */
export function relaySink<Chunk>(): Sink<Chunk, Chunk> {
  let waiting: Chunk | undefined;
  return {
    isDone: false,
    push(chunk: Chunk): void {
      waiting = chunk;
    },
    end(): void {},
    next(): Chunk | undefined {
      const chunk = waiting;
      waiting = undefined;
      return chunk;
    },
  };
}
