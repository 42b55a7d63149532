// Files in the page cache: the library within a process, and the command as a whole process.

import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Build } from '../build.js';
import { writeInput } from '../input-file.js';
import type { Job, Peer } from '../job.js';
import { countWith, TheirStreamSearch } from '../peers.js';
import { pipeInto } from '../process.js';
import { type Outcome, type Run, sumOf } from '../race.js';
import { pickWords } from '../sets/cases.js';
import {
  cut,
  fillWith,
  firstTexts,
  HAYSTACK_SIZE,
  pageAround,
  rareAndCommon,
  type Workload,
} from '../workload.js';

const COPIES_PER_GIB = 2 ** 30 / HAYSTACK_SIZE;
const ROUNDS = 5;
/** About one request to a database. */
const WAIT_MILLISECONDS = 10;

/** The flags with which each program does a job. Neither peer can do them all. */
interface Command {
  readonly name: string;
  readonly ours: string[];
  readonly grep?: string[];
  readonly ripgrep?: string[];
  readonly operands: string[];
}

export function* files(workload: Workload, folder: string): Iterable<Job> {
  for (const source of firstTexts(workload, 1)) {
    const part = fillWith(Buffer.alloc(HAYSTACK_SIZE), source);
    const [rare, common] = rareAndCommon(source);
    // Of two words at one place ripgrep takes the first in its list, and we the longest.
    const words = pickWords(source, 1000, workload.seed).sort(
      (a: string, b: string): number => b.length - a.length,
    );
    const list = writeInput(folder, 'list', words.join('\n'));
    const page = writeInput(folder, 'page', pageAround(part, rare));
    const small = writeInput(folder, 'small', part);
    const large = writeInput(folder, 'large', part, COPIES_PER_GIB);
    const huge = writeInput(folder, 'huge', part, 4 * COPIES_PER_GIB);
    const tree = join(folder, 'tree');
    mkdirSync(tree);
    for (const [index, bytes] of cut(fillWith(Buffer.alloc(20_000 * 4096), source), 4096).entries())
      writeInput(tree, `${index}`, bytes);
    spawnSync('sync');

    yield tinyFiles(writeInput(folder, 'tiny', 'a needle'));
    for (const [label, word] of Object.entries({ rare, common }))
      yield {
        name: `\`countFile\` of a ${label} word in 1 GiB`,
        bytes: 2 ** 30,
        expected: (): number =>
          countWith(TheirStreamSearch, Array(COPIES_PER_GIB).fill(part), Buffer.from(word)),
        ours:
          ({ countFile }: Build): Run =>
          () =>
            countFile(large, word, { overlapping: false }),
      };
    yield onTwoThreads('a word', small, [rare]);
    yield onTwoThreads('1,000 words', small, words);
    yield waitingLoop(small, rare);
    yield onTwoThreads('a word', huge, [rare]);
    yield onTwoThreads('1,000 words', huge, words);

    yield* commands(folder, sharedLines(folder, words));
    if (spawnSync('rg', ['--version']).error) {
      console.log('The other jobs of the command are left out: they need ripgrep (rg) on PATH.');
      return;
    }
    const numbered = { ours: ['-n'], grep: ['-n'], ripgrep: ['-n'], operands: [common, large] };
    const listing = { ours: [], grep: ['-ob'], ripgrep: ['-ob'] };
    const counting = { ours: ['-c'], ripgrep: ['--count-matches'] };
    yield* commands(folder, [
      { ...numbered, name: '`-n`, a rare word in 4 KiB', operands: [rare, page] },
      { ...numbered, name: '`-n`, a rare word in 1 GiB', operands: [rare, large] },
      { ...numbered, name: '`-n`, a common word in 1 GiB' },
      { ...listing, name: 'every match of a rare word in 1 GiB', operands: [rare, large] },
      { ...listing, name: 'every match of a common word in 1 GiB', operands: [common, large] },
      {
        ...listing,
        name: '`-ob`, a common word in 1 GiB',
        ours: ['-ob'],
        operands: [common, large],
      },
      { ...counting, name: '`-c`, a rare word in 1 GiB', operands: [rare, large] },
      { ...counting, name: '`-c`, a rare word in 4 GiB', operands: [rare, huge] },
      {
        name: '`-c`, 1,000 words in 1 GiB',
        ours: ['-c', '--needle-list'],
        ripgrep: ['--count-matches', '-f'],
        operands: [list, large],
      },
      {
        name: '`-rl`, 20,000 files of 4 KiB',
        ours: ['-rl'],
        grep: ['-rl'],
        ripgrep: ['-l'],
        operands: [rare, tree],
      },
    ]);
  }
}

/** Two files that have half of their lines in common, in different orders. Two sizes show how the time grows. */
function sharedLines(folder: string, words: readonly string[]): Command[] {
  const wordOf = (number: number): string => words[number % words.length];
  const kinds = {
    numbers: String,
    paths: (number: number): string =>
      `/srv/${wordOf(number >> 9)}/${wordOf(number)}/${number}.txt`,
  };
  return Object.entries(kinds).flatMap(([kind, lineOf]): Command[] =>
    [250_000, 1_000_000].map((count: number): Command => {
      // A prime step visits each number once.
      const write = (first: number, step: number): string => {
        const lineAt = (_: unknown, place: number): string =>
          lineOf(first + ((place * step) % count));
        return writeInput(
          folder,
          `${kind}-${count}-${first}`,
          `${Array.from({ length: count }, lineAt).join('\n')}\n`,
        );
      };
      return {
        name: `\`-x\`, the lines that two lists of ${count.toLocaleString('en')} ${kind} share`,
        ours: ['-x', '--needle-list'],
        grep: ['-xf'],
        operands: [write(0, 7919), write(count / 2, 104_729)],
      };
    }),
  );
}

function tinyFiles(path: string): Job {
  const atOnce = (search: () => Promise<number>) => async (): Promise<number> =>
    sumOf(await Promise.all(Array.from({ length: 4000 }, search)), Number);
  return {
    name: '4,000 `countFile`s of a tiny file at once',
    ours: ({ countFile }: Build): Run => atOnce(() => countFile(path, 'needle')),
    peers: ({ count }: Build): Peer[] => [
      {
        name: '`readFile` and `count`',
        run: atOnce(async () => count(await readFile(path), 'needle')),
      },
    ],
  };
}

function onTwoThreads(label: string, path: string, words: string[]): Job {
  const counting = ({ compileSet, countFile }: Build, threads: number): Run => {
    const query = words.length > 1 ? compileSet(words) : words[0];
    return () => countFile(path, query, { threads });
  };
  const { size } = statSync(path);
  const isHuge = size >= 2 ** 30;
  const amount = isHuge ? `${size / 2 ** 30} GiB` : `${size / 2 ** 20} MiB`;
  return {
    name: `\`countFile\` of ${label} in ${amount}, \`threads: 2\``,
    bytes: size,
    rounds: isHuge ? 3 : 41,
    ours: (build: Build): Run => counting(build, 2),
    peers: (build: Build): Peer[] => [{ name: 'one thread', run: counting(build, 1) }],
  };
}

/** The loop waits over the first three matches. Threads that started then would come too late. */
function waitingLoop(path: string, word: string): Job {
  const listing =
    ({ searchFile }: Build, threads: number): Run =>
    async (): Promise<number> => {
      let count = 0;
      for await (const _ of searchFile(path, word, { threads }))
        if (++count <= 3) await setTimeout(WAIT_MILLISECONDS);
      return count;
    };
  return {
    name: '`searchFile` of a word in 64 MiB, with a loop that waits, `threads: 2`',
    rounds: 21,
    ours: (build: Build): Run => listing(build, 2),
    peers: (build: Build): Peer[] => [{ name: 'one thread', run: listing(build, 1) }],
  };
}

function commands(folder: string, all: Command[]): Job[] {
  const report = join(folder, 'peak');
  // Loading it adds about a millisecond to our time.
  const reporter = writeInput(
    folder,
    'peak.cjs',
    `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(report)}, String(process.resourceUsage().maxRSS)))`,
  );
  return all.map(({ name, ours, grep, ripgrep, operands }: Command): Job => {
    // A count is compared as it is, and any other output by its number of lines.
    const run = (...command: string[]): Outcome =>
      pipeInto(ours[0] === '-c' ? 'cat' : 'wc -l', ...command, ...operands);
    return {
      name: `\`bmsearch\`, ${name}`,
      rounds: ROUNDS,
      ours:
        (build: Build): Run =>
        (): Outcome => {
          const command = join(build.folder, 'dist/cjs/bmsearch.js');
          const outcome = run(
            process.execPath,
            '--require',
            reporter,
            command,
            '--no-overlap',
            ...ours,
          );
          return { ...outcome, megabytes: (Number(readFileSync(report, 'utf8')) * 1024) / 1e6 };
        },
      peers: (): Peer[] => [
        ...(grep ? [{ name: 'GNU grep', run: () => run('grep', '-aF', ...grep) }] : []),
        ...(ripgrep
          ? [
              { name: 'ripgrep', run: () => run('rg', '-aF', ...ripgrep) },
              {
                name: 'ripgrep, `--no-mmap`',
                run: () => run('rg', '-aF', '--no-mmap', ...ripgrep),
              },
            ]
          : []),
      ],
    };
  });
}
