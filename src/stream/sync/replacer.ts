import type { Text } from '../../engine/pass.js';
import { concatBytes } from '../../input/bytes.js';
import { tooLarge } from '../../results/heap.js';
import { StringBuilder } from '../../results/string-builder.js';
import type { CompileOptions, Needle, NeedleSet, ReplaceOptions } from '../../types.js';
import type { Chunk, Piece, StreamReplacement, StreamReplacements, TextOption } from '../types.js';
import { nextResult } from './next-result.js';
import { openReplacer, type StreamSink } from './sinks.js';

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
  private readonly sink: StreamSink<Text>;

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
    this.sink = openReplacer(needle, replacement, options);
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
    return (this.sink.isText ? this.text(isLast) : this.bytes(isLast)) as Piece<IsText>;
  }

  private text(isLast: boolean): string {
    const text = new StringBuilder();
    while (!text.isFull) {
      const piece = nextResult(this.sink, !isLast && text.length > 0);
      if (piece === undefined) return text.toString();
      text.append(piece as string);
    }
    const size = `${text.length} code units or more`;
    return this.sink.fail(tooLarge(size, 'the memory left', 'smaller chunks'));
  }

  private bytes(isLast: boolean): Uint8Array {
    const pieces: Uint8Array[] = [];
    for (;;) {
      const piece = nextResult(this.sink, !isLast && pieces.length > 0);
      if (piece === undefined) return pieces.length === 1 ? pieces[0] : concatBytes(pieces);
      pieces.push(piece as Uint8Array);
    }
  }
}
