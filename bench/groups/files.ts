// Files in the page cache: the library within a process, and the command as a whole process.

import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { count } from 'boyer-moore-wasm';
import { countFile } from 'boyer-moore-wasm/node';
import { compileSet } from 'boyer-moore-wasm/set';
import { pipeInto, ROOT } from '../process.js';
import { raceAlike } from '../race.js';
import { jobRatios, printHeader, printJob, printJobHeader, printRow, times } from '../report.js';
import { pickWords } from '../sets/cases.js';
import { withTemporaryFile } from '../temporary-file.js';
import {
  cut,
  fillWith,
  HAYSTACK_SIZE,
  type Source,
  type Workload,
  wordWithCount,
} from '../workload.js';

const COPIES_PER_GIB = 2 ** 30 / HAYSTACK_SIZE;
const COMMAND = join(ROOT, 'dist/cjs/bmsearch.js');
const ROUNDS = 3;

export async function files({ sources, seed }: Workload): Promise<void> {
  const source = sources.find(({ isText }: Source): boolean => isText);
  if (source === undefined) return console.log('This group needs a source of UTF-8 text.');
  if (spawnSync('rg', ['--version']).error)
    return console.log('This group needs ripgrep (rg) on PATH.');
  const part = fillWith(Buffer.alloc(HAYSTACK_SIZE), source);
  const small = cut(fillWith(Buffer.alloc(20_000 * 4096), source), 4096);
  const [rare, common] = [30_000, 3_000_000].map((perGiB: number): string =>
    wordWithCount(source, perGiB),
  );
  const list = pickWords(source, 1000, seed);
  await withTemporaryFile(part, 1, async (path: string): Promise<void> => {
    const [large, huge] = [1, 4].map((gibibytes: number): string => {
      for (let copy = 0; copy < gibibytes * COPIES_PER_GIB; copy++)
        appendFileSync(`${path}.${gibibytes}`, part);
      return `${path}.${gibibytes}`;
    });
    writeFileSync(`${path}.list`, list.join('\n'));
    mkdirSync(`${path}.tree`);
    for (const [index, bytes] of small.entries()) writeFileSync(`${path}.tree/${index}`, bytes);
    spawnSync('sync');

    printJobHeader();
    await tinyFiles(`${path}.tiny`);
    for (const [label, needle] of Object.entries({
      'a word': rare,
      'a set of 1,000': compileSet(list),
    })) {
      const counting = (threads: number) => () => countFile(huge, needle, { threads });
      const seconds = await raceAlike({ theirs: counting(1), ours: counting(2) }, ROUNDS);
      printJob(`\`countFile\` of ${label} in 4 GiB, \`threads: 2\``, 'one thread', seconds);
    }

    printHeader(
      'the command',
      'result',
      'seconds',
      'peak MB',
      'over `grep -F`',
      'over `rg -F`',
      'over `rg -F --no-mmap`',
    );
    await raceCommands('`-n`, a rare word in 1 GiB', ['-n'], ['-n'], ['-n'], [rare, large]);
    await raceCommands('`-n`, a common word in 1 GiB', ['-n'], ['-n'], ['-n'], [common, large]);
    await raceCommands(
      '`--lines -n`, the same',
      ['--lines', '-n'],
      ['-n'],
      ['-n'],
      [common, large],
    );
    await raceCommands('every match of that word', [], ['-ob'], ['-ob'], [common, large]);
    await raceCommands(
      '`-c`, a rare word in 4 GiB',
      ['-c'],
      undefined,
      ['--count-matches'],
      [rare, huge],
    );
    const listed = [`${path}.list`, large];
    await raceCommands(
      '`-c`, 1,000 words in 1 GiB',
      ['-c', '--needle-list'],
      undefined,
      ['--count-matches', '-f'],
      listed,
      list,
    );
    await raceCommands(
      '`-rl`, 20,000 files of 4 KiB',
      ['-rl'],
      ['-rl'],
      ['-l'],
      [rare, `${path}.tree`],
    );
  });
}

async function tinyFiles(path: string): Promise<void> {
  writeFileSync(path, 'a needle');
  const atOnce = (search: () => Promise<number>) => async (): Promise<number> =>
    (await Promise.all(Array.from({ length: 4000 }, search))).reduce(
      (a: number, b: number) => a + b,
    );
  const seconds = await raceAlike({
    theirs: atOnce(async () => count(await readFile(path), 'needle')),
    ours: atOnce(() => countFile(path, 'needle')),
  });
  printJob('4,000 `countFile`s of a tiny file at once', '`readFile` and `count`', seconds);
}

async function raceCommands(
  label: string,
  ourFlags: string[],
  grepFlags: string[] | undefined,
  ripgrepFlags: string[],
  operands: string[],
  list?: string[],
): Promise<void> {
  // Of two words at one place ripgrep takes the first in its list, and we the longest.
  if (list)
    writeFileSync(
      operands[0],
      list.toSorted((a: string, b: string): number => b.length - a.length).join('\n'),
    );
  const ourArgs = [COMMAND, '--no-overlap', ...ourFlags, ...operands];
  // A count is compared as it is, and any other output by its number of lines.
  const sumUp = ourFlags[0] === '-c' ? 'cat' : 'wc -l';
  const ours = (): number => pipeInto(sumUp, process.execPath, ...ourArgs);
  const seconds = await raceAlike<string>(
    {
      ours,
      ...(grepFlags && { grep: () => pipeInto(sumUp, 'grep', '-aF', ...grepFlags, ...operands) }),
      mapped: () => pipeInto(sumUp, 'rg', '-aF', ...ripgrepFlags, ...operands),
      read: () => pipeInto(sumUp, 'rg', '-aF', '--no-mmap', ...ripgrepFlags, ...operands),
    },
    list ? 1 : ROUNDS,
  );
  jobRatios.set(`the command, ${label}`, seconds.grep / seconds.ours);
  const ratios = ['grep', 'mapped', 'read'].map((name: string): string =>
    times(seconds[name] / seconds.ours),
  );
  printRow(
    label,
    `${ours()}`,
    seconds.ours,
    peakMegabytes(ourArgs, `${operands[1]}.peak`),
    ...ratios,
  );
}

function peakMegabytes(args: string[], report: string): number {
  writeFileSync(
    `${report}.cjs`,
    `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(report)}, String(process.resourceUsage().maxRSS)))`,
  );
  pipeInto('wc -l', process.execPath, '--require', `${report}.cjs`, ...args);
  return (Number(readFileSync(report, 'utf8')) * 1024) / 1e6;
}
