import { concatBytes, type Text } from '../input/bytes.js';
import { tooLarge } from '../results/heap.js';
import { StringBuilder } from '../results/long-strings.js';
import type { CompileOptions, Needle, NeedleSet, ReplaceOptions } from '../types.js';
import { openReplaceSink, type ReplaceSink } from './replace-sink.js';
import type { Chunk, Piece, StreamReplacement, StreamReplacements, TextOption } from './types.js';

/**
 * Replaces in chunks as they are pushed. Only what may be the start of a match is held back.
 *
 * @example
 * const masker = new Replacer(compileSet(secrets), '***', { merge: true, text: true });
 * for await (const token of tokens) show(masker.push(token));
 * show(masker.end());
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class Replacer<IsText extends boolean | undefined = false> {
  private readonly sink: ReplaceSink;

  constructor(
    set: NeedleSet,
    replacements: StreamReplacements<IsText>,
    options?: ReplaceOptions & CompileOptions & TextOption<IsText>,
  );
  constructor(
    needle: Needle | NeedleSet,
    replacement: StreamReplacement<IsText>,
    options?: ReplaceOptions & CompileOptions & TextOption<IsText>,
  );
  constructor(
    needle: Needle | NeedleSet,
    replacement: unknown,
    options?: ReplaceOptions & CompileOptions & TextOption,
  ) {
    this.sink = openReplaceSink(needle, replacement, options);
  }

  /** All the output that is now certain. The chunk may then be overwritten. */
  push(chunk: Chunk<IsText>): Piece<IsText> {
    this.sink.push(chunk);
    return this.output(false);
  }

  /** The rest of the output. */
  end(): Piece<IsText> {
    this.sink.end();
    return this.output(true);
  }

  private output(isLast: boolean): Piece<IsText> {
    const { sink } = this;
    const first = sink.nextFilled(false) ?? (sink.isText ? '' : concatBytes([]));
    const second = first.length > 0 ? sink.nextFilled(!isLast) : undefined;
    // A small chunk gives no more than one piece, which needs no joining.
    if (second === undefined) return first as Piece<IsText>;
    return (
      sink.isText ? this.joinText(first, second, isLast) : this.joinBytes(first, second, isLast)
    ) as Piece<IsText>;
  }

  private joinText(first: Text, second: Text, isLast: boolean): string {
    const text = new StringBuilder();
    text.append(first as string);
    for (let piece: Text | undefined = second; piece; piece = this.sink.nextFilled(!isLast)) {
      text.append(piece as string);
      if (text.isFull)
        this.sink.fail(
          tooLarge(`${text.length} code units or more`, 'the memory left', 'smaller chunks'),
        );
    }
    return text.toString();
  }

  private joinBytes(first: Text, second: Text, isLast: boolean): Uint8Array {
    const pieces = [first];
    for (let piece: Text | undefined = second; piece; piece = this.sink.nextFilled(!isLast))
      pieces.push(piece);
    return concatBytes(pieces as Uint8Array[]);
  }
}
