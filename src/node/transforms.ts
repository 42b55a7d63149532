// biome-ignore lint/suspicious/noTsIgnore: the error is only in a user's project, and this form reaches it
/** @ts-ignore The rest of this entry serves a project without Node's types too. */
import type { Transform } from 'node:stream';
import { ReplaceSink } from '../stream/replace-sink.js';
import { unlessEmpty } from '../stream/sink.js';
import { eachRecord, SplitSink } from '../stream/split-sink.js';
import type {
  ReplacerOptions,
  SplitOptions,
  StreamReplacement,
  StreamReplacements,
  TextOption,
} from '../stream/types.js';
import type { BytesSearcher, Needle, NeedleSet } from '../types.js';
import { SinkTransform } from './sink-transform.js';

interface BufferingOption {
  /** As for any `Transform`, on both sides. Where records are read, it counts records or batches. */
  highWaterMark?: number | undefined;
}

/**
 * A Node `Transform` of the same bytes as `replaceAll` gives, as `Buffer`s, or with `text` as strings.
 * @example await pipeline(request, createReplaceStream('http://', 'https://'), response);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export function createReplaceStream<IsText extends boolean | undefined = false>(
  set: NeedleSet,
  replacements: StreamReplacements<IsText>,
  options?: ReplacerOptions<IsText> & BufferingOption,
): Transform;
export function createReplaceStream<IsText extends boolean | undefined = false>(
  needle: Needle | BytesSearcher | NeedleSet,
  replacement: StreamReplacement<IsText>,
  options?: ReplacerOptions<IsText> & BufferingOption,
): Transform;
export function createReplaceStream(
  needle: Needle | BytesSearcher | NeedleSet,
  replacement: unknown,
  options?: ReplacerOptions & BufferingOption,
): Transform {
  const replacer = new ReplaceSink(needle, replacement, options, Buffer.allocUnsafe);
  const { isText } = replacer;
  return new SinkTransform(unlessEmpty(replacer), {
    highWaterMark: options?.highWaterMark,
    decodeStrings: !isText,
    ...(isText && { encoding: 'utf8' }),
  });
}

/**
 * A Node `Transform` whose readable side gives a `Buffer` for each record, or with `text` a string;
 * with `batch`, non-empty arrays of them.
 * @example for await (const line of file.pipe(createSplitStream('\n', { text: true }))) console.log(line);
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export function createSplitStream(
  needle: Needle | BytesSearcher | NeedleSet,
  options?: SplitOptions & TextOption & BufferingOption & { batch?: boolean | undefined },
): Transform {
  const splitter = new SplitSink(needle, options, Buffer.allocUnsafe);
  return new SinkTransform(eachRecord(splitter, options?.batch), {
    highWaterMark: options?.highWaterMark,
    decodeStrings: !splitter.isText,
    readableObjectMode: true,
    // A batch is as large as a chunk, so one is enough to have in hand, unless `highWaterMark` says otherwise.
    ...(options?.batch && { readableHighWaterMark: 1 }),
  });
}
