// The README's table of jobs: each row is the mean of some of the benchmark's.

import { geometricMean } from './race.js';
import { jobRatios } from './report.js';

export interface Headline {
  readonly job: string;
  readonly against: string;
  readonly ratio: number;
}

const ROWS: readonly (readonly [job: string, against: string, rows: RegExp])[] = [
  [
    'list the matches in 64 MiB: 49 needles and texts',
    'a `Buffer#indexOf` loop',
    /^the buffer cells$/,
  ],
  ['the same in 64 MiB of English, cold', 'a `Buffer#indexOf` loop', /first `findAll`.* 64 MiB/],
  ['the same in 1 MiB, cold', 'a `Buffer#indexOf` loop', /first `findAll`.* 1 MiB/],
  ['count 5 to 1,000 needles in 16 MiB', 'a `RegExp` alternation', /^sets over RegExp$/],
  ['count long and short lists in 16 MiB', 'Hyperscan, in C', /^sets over Hyperscan$/],
  ['tag words in chat-sized strings', 'a `RegExp` and a `Set`', /^`findAll` of .* short strings$/],
  ['find a signature in an executable', 'a `RegExp` on latin1', /^signatures over RegExp$/],
  ['rewrite a URL in each line of a stream', '`replacestream`', /^`createReplaceStream`, a URL/],
  [
    'mask 50 secrets in chunks of 80 bytes',
    'a `Transform` with a `RegExp`',
    /^`createReplaceStream`, 50/,
  ],
  ['watch tokens for 4 stop sequences', '`indexOf` and `endsWith`', /^`Scanner` with `text`/],
  ['split a stream of JSON lines', '`split2`', /^`createSplitStream` of lines, with/],
  ['the same, cold', '`split2`', /^the first pass of `createSplitStream`/],
  [
    "get a file's lines that have a rare word",
    '`readline` and `includes`',
    /^`searchFileLines`, a rare/,
  ],
  [
    'get 99% of JSON lines, in batches',
    '`readline` and `includes`',
    /^`searchLines` where.*batches/,
  ],
  ['print the lines with a common word in 1 GiB', 'GNU grep', /^the command, `-n`, a common/],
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
