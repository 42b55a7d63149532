// The arguments of a search for lines, in a stream or a file.

import { outOfRange, readBoolean, readCount, readOptions } from '../core/arguments.js';
import { describedAt, NEEDLE_KEY, type RawNeedle } from '../core/needle.js';
import { readStreamRange } from '../finder/request.js';
import { SET_KEY } from '../query/needles.js';
import type { Query } from '../query/query.js';
import { type Job, readJob } from '../stream/reading.js';
import { decoderFor } from '../text/decoding.js';
import type { LineSettings } from './line-sink.js';
import type { LineOptions } from './types.js';

const DEFAULT_MAX_LINE_LENGTH = 1024 * 1024;
/** Context is held in memory. */
export const MAX_CONTEXT = 100_000;

export interface LineJob extends Job {
  readonly settings: Omit<LineSettings, 'format'>;
  /** The encoding, unless a byte-order mark may choose it. */
  readonly label: string | undefined;
  readonly limit: number;
  readonly isReversed: boolean;
  readonly isBatched: boolean;
  readonly marksContext: boolean;
}

export function readLineJob(needle: unknown, options: LineOptions | undefined): LineJob {
  const checked = readOptions<LineOptions & { batch?: boolean }>(options);
  const job = readJob(needle, checked);
  const { query } = job;
  const merges = readBoolean(checked.merge, 'merge', false);
  const hasDetails = readBoolean(checked.details, 'details', false);
  const isCompiled =
    (describedAt(needle, SET_KEY) ?? describedAt(needle, NEEDLE_KEY)) !== undefined;
  // A needle that cannot be encoded, and a host that cannot decode, throw now.
  query.finderForBytes();
  decoderFor(query.encoding);
  return {
    ...job,
    settings: {
      maxLength: readCount(checked.maxLineLength, 'maxLineLength', DEFAULT_MAX_LINE_LENGTH),
      spans: hasDetails ? (merges ? 'merged' : 'apart') : undefined,
      invert: readBoolean(checked.invert, 'invert', false),
      before: readContext(checked.before, 'before'),
      after: readContext(checked.after, 'after'),
      range: readStreamRange(checked),
      endsAtReturn: true,
    },
    label:
      checked.encoding ?? (isCompiled && !followsMark(query) ? query.encoding.name : undefined),
    limit: readCount(checked.limit, 'limit', Infinity),
    isReversed: readBoolean(checked.reverse, 'reverse', false),
    isBatched: readBoolean(checked.batch, 'batch', false),
    marksContext: checked.before !== undefined || checked.after !== undefined,
  };
}

function followsMark({ hasOwnEncoding, needles }: Query): boolean {
  return (
    !hasOwnEncoding && needles.every((needle: RawNeedle): boolean => typeof needle === 'string')
  );
}

function readContext(value: unknown, name: string): number {
  const count = readCount(value, name, 0);
  if (count > MAX_CONTEXT) throw outOfRange(name, `at most ${MAX_CONTEXT}`, value);
  return count;
}

/** Whether reading by position would spare it some of the text. */
export function wantsPart({ isReversed, settings: { range } }: LineJob): boolean {
  return isReversed || range.start > 0 || range.end < Infinity;
}

/** Whether to use `linesByPosition`, which needs a text of known size. Without one, `reverse` is refused. */
export function readsByPosition(job: LineJob, hasSize: boolean): boolean {
  if (job.isReversed && !hasSize)
    throw new TypeError('reverse needs a regular file or a Blob, since it reads from the end');
  return hasSize && wantsPart(job);
}
