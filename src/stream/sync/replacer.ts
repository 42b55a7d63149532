import type { Text } from '../../engine/pass.js';
import { concatBytes } from '../../input/bytes.js';
import { tooLarge } from '../../results/heap.js';
import { StringBuilder } from '../../results/string-builder.js';
import type { CompileOptions, Needle, NeedleSet, ReplaceOptions } from '../../types.js';
import type { Chunk, Piece, StreamReplacement, StreamReplacements, TextOption } from '../types.js';
import { gather } from './gather.js';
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
    const { sink } = this;
    if (sink.isText) {
      const text = new StringBuilder();
      gather(sink, isLast, (piece: Text): void => {
        text.append(piece as string);
        if (text.isFull)
          sink.fail(
            tooLarge(`${text.length} code units or more`, 'the memory left', 'smaller chunks'),
          );
      });
      return text.toString() as Piece<IsText>;
    }
    const pieces: Uint8Array[] = [];
    gather(sink, isLast, (piece: Text): void => void pieces.push(piece as Uint8Array));
    return (pieces.length === 1 ? pieces[0] : concatBytes(pieces)) as Piece<IsText>;
  }
}
