// The README's table of jobs: each row is the mean of some of the benchmark's.

import { geometricMean } from './race.js';
import { jobRatios } from './report.js';

export interface Headline {
  readonly job: string;
  readonly against: string;
  readonly ratio: number;
}

const ROWS: readonly (readonly [job: string, against: string, rows: RegExp])[] = [
  ['list the matches in a large buffer', 'a `Buffer#indexOf` loop', /^the buffer cells$/],
  [
    'the same as a first call, on 64 MiB (cold)',
    'a `Buffer#indexOf` loop',
    /first `findAll`.* 64 MiB/,
  ],
  ['the same on 1 MiB (cold)', 'a `Buffer#indexOf` loop', /first `findAll`.* 1 MiB/],
  ['search 28 to 64 bytes', '`Buffer#indexOf`', /^a compiled call/],
  ['find one match after another', '`Buffer#indexOf`', /^an `indexOf` loop/],
  ['ignore case in a string', 'a `RegExp`', /^`ignoreCase` on a string/],
  ['count 5 to 1,000 needles', 'a `RegExp` alternation', /^sets over RegExp$/],
  ['count 5 to 5,000 needles', '`ahocorasick`', /^sets over ahocorasick$/],
  ["get a file's matching lines", '`readline` and `includes`', /^`searchFileLines`/],
  ['replace in a stream', '`replacestream`', /^`ReplaceStream`/],
  ['split a stream, in batches', '`split2`', /^`SplitStream`.*batches/],
  ['split a stream, a record at a time', '`split2`', /^`SplitStream`.*one at a time/],
  ['split or replace in a string', 'its own methods', /^`(split` of|replaceAll` in) a string/],
];

/** Those whose groups have run. */
export function headlines(): Headline[] {
  return ROWS.flatMap(([job, against, rows]): Headline[] => {
    const ratios = [...jobRatios].flatMap(([name, ratio]): number[] =>
      rows.test(name) ? [ratio] : [],
    );
    return ratios.length > 0 ? [{ job, against, ratio: geometricMean(ratios) }] : [];
  });
}
