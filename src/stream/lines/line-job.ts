// The arguments of a search for lines, in a stream or a file.

import { outOfRange } from '../../input/errors.js';
import { readBoolean, readCount, readOptions } from '../../input/options.js';
import { readStreamRange } from '../../input/range.js';
import { decoderFor } from '../../pattern/text-format.js';
import type { LineSettings } from '../../results/lines/line-finder.js';
import { keptAt, NEEDLE_KEY, SET_KEY, type Spelling } from '../../search/needle.js';
import type { Query } from '../../search/query.js';
import { type Job, readJob } from '../reading/job.js';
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
  const isCompiled = (keptAt(needle, SET_KEY) ?? keptAt(needle, NEEDLE_KEY)) !== undefined;
  // A needle that cannot be encoded, and a host that cannot decode, are told so now.
  query.matcherForBytes();
  decoderFor(query.encoding);
  return {
    ...job,
    settings: {
      engine: query.engine,
      maxLength: readCount(checked.maxLineLength, 'maxLineLength', DEFAULT_MAX_LINE_LENGTH),
      spans: hasDetails ? (merges ? 'merged' : 'apart') : undefined,
      invert: readBoolean(checked.invert, 'invert', false),
      before: readContext(checked.before, 'before'),
      after: readContext(checked.after, 'after'),
      range: readStreamRange(checked),
    },
    label:
      checked.encoding ?? (isCompiled && !followsMark(query) ? query.encoding.name : undefined),
    limit: readCount(checked.limit, 'limit', Infinity),
    isReversed: readBoolean(checked.reverse, 'reverse', false),
    isBatched: readBoolean(checked.batch, 'batch', false),
    marksContext: checked.before !== undefined || checked.after !== undefined,
  };
}

function followsMark({ hasOwnEncoding, source }: Query): boolean {
  const isString = (needle: Spelling): boolean => typeof needle === 'string';
  return (
    !hasOwnEncoding &&
    (Array.isArray(source) ? source.every(isString) : isString(source as Spelling))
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
