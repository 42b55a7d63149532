import type { CompileOptions, Needle, NeedleSet, ReplaceOptions } from '../../types.js';
import { eachPiece, openReplacer } from '../sync/sinks.js';
import type { Chunk, Piece, StreamReplacement, StreamReplacements, TextOption } from '../types.js';
import { PulledTransform } from './pulled-transform.js';

/**
 * A web `TransformStream` of the same bytes as `replaceAll` gives, or with `text` the same string.
 * @example const secure = response.body.pipeThrough(new ReplaceStream('http://', 'https://'));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class ReplaceStream<IsText extends boolean | undefined = false> extends PulledTransform<
  Chunk<IsText>,
  Piece<IsText>
> {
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
    const replacer = openReplacer(needle, replacement, options);
    super(eachPiece(replacer), replacer.check);
  }
}
