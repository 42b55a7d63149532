// The README's table: each job at a small size, at a large one, and in a new process.

import { type Comparison, meanRatio, printHeader, printRow, times, titleOf } from './report.js';

export const COLUMNS = ['small', 'large', 'cold, with the import'] as const;

/** Its size, and the titles of the jobs whose mean it is. */
type Cell = readonly [size: string, titles: RegExp];

interface Headline {
  readonly job: string;
  readonly against: string;
  /** By `COLUMNS`. */
  readonly cells: readonly Cell[];
}

export interface HeadlineFigures extends Headline {
  /** `NaN` for a cell whose jobs have not run. */
  readonly ratios: readonly number[];
}

const HEADLINES: readonly Headline[] = [
  {
    job: "list a needle's matches in bytes",
    against: 'a `Buffer#indexOf` loop',
    cells: [
      ['128 B', /`findAll` in bytes, a common word: 128 B/],
      ['64 MiB', /^`findAll` on a `Buffer`:/],
      ['64 MiB', /the first `findAll`.* 64 MiB: with the import/],
    ],
  },
  {
    job: 'test a string for any of 5 words (cold: 50)',
    against: 'a `RegExp`',
    cells: [
      ['128 B', /`includes` in a string, 5 words: 128 B/],
      ['64 KiB', /`includes` in a string, 5 words: 64 KiB/],
      ['2,000 × 80 B', /`includes` on 2,000 messages: with the import/],
    ],
  },
  {
    job: 'replace 100 words in a string',
    against: 'a `RegExp`',
    cells: [
      ['128 B', /`replaceAll` in a string, 100 words: 128 B/],
      ['64 KiB', /`replaceAll` in a string, 100 words: 64 KiB/],
      ['13 MB', /`replaceAll` of 100 words.*: with the import/],
    ],
  },
  {
    job: 'find the boundaries in an upload',
    against: '`streamsearch`',
    cells: [
      ['128 B', /a `Scanner`, one upload: 128 B/],
      ['64 KiB', /a `Scanner`, one upload: 64 KiB/],
      ['13 MB', /a `Scanner` on an upload.*: with the import/],
    ],
  },
  {
    job: 'mask 50 secrets in a stream',
    against: 'a `RegExp`',
    cells: [
      ['128 B', /a `Replacer`, 50 secrets: 128 B/],
      ['64 KiB', /a `Replacer`, 50 secrets: 64 KiB/],
      ['13 MB', /a `Replacer` with 50 secrets.*: with the import/],
    ],
  },
  {
    job: 'watch a stream for 4 stop sequences',
    against: '`indexOf` and `endsWith`',
    cells: [
      ['4 B', /4 stop sequences, tokens/],
      ['64 KiB', /4 stop sequences: 64 KiB/],
      ['1,000 × 4 B', /4 stop sequences in 1,000 tokens: with the import/],
    ],
  },
  {
    job: 'rewrite a URL in each line of a stream',
    against: '`replacestream`',
    cells: [
      ['128 B', /^`createReplaceStream`, a URL in each line, chunks of 128 bytes/],
      ['64 KiB', /^`createReplaceStream`, a URL in each line$/],
      ['13 MB', /`createReplaceStream` on 13 MB: with the import/],
    ],
  },
  {
    job: 'split a stream into lines',
    against: '`split2`',
    cells: [
      ['128 B', /^`createSplitStream` of lines, with `text`, chunks of 128 bytes/],
      ['64 KiB', /^`createSplitStream` of lines, with `text`$/],
      ['13 MB', /`createSplitStream` with `text` on 13 MB: with the import/],
    ],
  },
  {
    job: "get a file's lines that have a rare word",
    against: '`readline` and `includes`',
    cells: [
      ['4 KiB', /^`searchFileLines`, a rare word in 4 KiB/],
      ['64 MiB', /^`searchFileLines`, a rare word in 64 MiB/],
      ['13 MB', /`searchFileLines` of a rare word.*: with the import/],
    ],
  },
  {
    job: 'print those lines with `bmsearch -n`',
    against: 'GNU grep',
    cells: [
      ['4 KiB', /`-n`, a rare word in 4 KiB/],
      ['1 GiB', /`-n`, a rare word in 1 GiB/],
    ],
  },
];

/** The rows of which some job has run. A job counts with its first peer. */
export function headlineFigures(comparisons: readonly Comparison[]): HeadlineFigures[] {
  const firsts = comparisons.filter(
    ({ job }: Comparison, place: number): boolean => job !== comparisons[place - 1]?.job,
  );
  const ratioFor = ([, titles]: Cell): number =>
    meanRatio(firsts.filter(({ job }: Comparison): boolean => titles.test(titleOf(job))));
  return HEADLINES.map(
    (row: Headline): HeadlineFigures => ({ ...row, ratios: row.cells.map(ratioFor) }),
  ).filter(({ ratios }: HeadlineFigures): boolean => ratios.some(Number.isFinite));
}

export function isWholeTable(rows: readonly HeadlineFigures[]): boolean {
  return (
    rows.length === HEADLINES.length &&
    rows.every(({ ratios }: HeadlineFigures): boolean => ratios.every(Number.isFinite))
  );
}

export function printHeadlines(rows: readonly HeadlineFigures[], host: string): void {
  console.log(`\n## the README's table, in ${host}`);
  printHeader('job', 'against', ...COLUMNS);
  for (const { job, against, cells, ratios } of rows) {
    const describe = (_: string, column: number): string =>
      Number.isFinite(ratios[column]) ? `${times(ratios[column])} (${cells[column][0]})` : '–';
    printRow(job, against, ...COLUMNS.map(describe));
  }
}
