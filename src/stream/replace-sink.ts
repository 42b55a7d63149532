// The sink that gives a stream with its matches replaced, in pieces of bounded size.

import { readOptions } from '../core/arguments.js';
import { max } from '../core/numbers.js';
import type { GrowingMatch } from '../finder/cursor.js';
import { type Request, readStreamRange, requestCuts } from '../finder/request.js';
import { type Allocate, allocatePlain, concatBytes, type Text } from '../input/text.js';
import { readMerge } from '../query/needles.js';
import { compileQuery } from '../query/query.js';
import { readReplacements } from '../results/replacements.js';
import { Splice } from '../results/splice.js';
import { endsInHighSurrogate } from '../text/characters.js';
import { type ByteBuffer, bufferFor } from './buffer.js';
import { MAX_HELD_LENGTH } from './held-text.js';
import { SearchSink } from './search-sink.js';
import type { ReplacerOptions } from './types.js';

/** The matches that a stream replaces. A compiled needle may have a `merge` of its own. */
export function requestReplacing(needle: unknown, options: ReplacerOptions): Request {
  const merges = readMerge(needle, options);
  return requestCuts(options, readStreamRange(options), merges);
}

export class ReplaceSink extends SearchSink<Text, Text> {
  /** Its `next` is the offset in the stream that the output has reached. */
  private readonly splice: Splice<Text>;
  /** The merged match that has been replaced ahead of its end. */
  private replacedEarly: GrowingMatch | undefined = undefined;
  /** Half of a surrogate pair waits for the other, since whoever encodes the output would spoil both. */
  private half: string = '';

  constructor(
    needle: unknown,
    replacement: unknown,
    options: ReplacerOptions | undefined,
    private readonly allocate?: Allocate,
  ) {
    const checked = readOptions(options);
    const query = compileQuery(needle, checked);
    const buffer = bufferFor(query, checked);
    super(query, requestReplacing(needle, checked), buffer);
    const replacements = readReplacements(replacement, query, buffer.text, this.matchOf);
    this.splice = new Splice(this.matches, replacements, query.engine);
  }

  override get keptFrom(): number {
    return this.splice.next;
  }

  /** Whether it has given all that it has been pushed, and would give all further chunks unchanged, as after its `limit`. */
  get isSpent(): boolean {
    const isIdle = this.stage === undefined && this.splice.next === this.buffer.end;
    return isIdle && this.cursor.decided === Infinity && !this.isText && !this.buffer.isFinal;
  }

  protected override get isBehind(): boolean {
    return this.matches.length > 0 || this.splice.next < this.decided;
  }

  protected take(): Text {
    const { matches, splice } = this;
    if (matches.request.merges) this.followGrowing();
    splice.plan(this.decided, this.buffer.isFinal);
    const piece = this.isText
      ? this.textOf(splice as Splice<string>)
      : this.bytesOf(splice as Splice<Uint8Array>);
    matches.compact();
    return piece;
  }

  private bytesOf(splice: Splice<Uint8Array>): Uint8Array {
    const { text, start } = this.buffer as ByteBuffer;
    return splice.toBytes(text, start, (this.allocate ?? allocatePlain)(splice.length), 0);
  }

  private textOf(splice: Splice<string>): string {
    const text = this.half + splice.toText((start, end) => this.buffer.slice(start, end) as string);
    const isLast = this.buffer.isFinal && splice.end >= this.buffer.end;
    this.half = !isLast && endsInHighSurrogate(text) ? text.slice(-1) : '';
    return this.half === '' ? text : text.slice(0, -1);
  }

  /** A fixed replacement is certain as soon as a merged match starts, so none of that match need be kept. */
  private followGrowing(): void {
    const { matches, replacedEarly, splice } = this;
    const { growing } = this.cursor;
    if (replacedEarly && replacedEarly.offset < splice.next) {
      splice.next = max(splice.next, replacedEarly.end);
      if (matches.taken < matches.length && matches.offsets[matches.taken] === replacedEarly.offset)
        matches.taken++;
    }
    if (growing === undefined || growing === replacedEarly) return;
    const { offset, end, index } = growing;
    const isNext = matches.taken === matches.length;
    if (!splice.replacements.isComputed) this.replacedEarly = growing;
    else if (!isNext || end - offset <= MAX_HELD_LENGTH) return;
    matches.list(offset, end - offset, index);
  }

  /** A function may keep the match that it is given, so bytes are copied. */
  private readonly matchOf = (start: number, end: number): Text => {
    if (end - start > MAX_HELD_LENGTH)
      throw new RangeError(
        `the merged match at offset ${start} is longer than 256 MiB, which is the most that a function is given`,
      );
    const match = this.buffer.slice(start, end);
    return typeof match === 'string'
      ? match
      : concatBytes([match], this.allocate ?? (this.buffer as ByteBuffer).allocate);
  };
}
