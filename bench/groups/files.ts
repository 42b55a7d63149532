// The command against ripgrep, as whole processes, on a file in the page cache.

import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { countFile } from 'boyer-moore-wasm/node';
import { race, raceAlike } from '../race.js';
import { gigabytesPerSecond, printHeader, printRow, times } from '../report.js';
import {
  cutNeedle,
  fillWith,
  HAYSTACK_SIZE,
  indexOfLoop,
  type Source,
  type Workload,
} from '../workload.js';

const FILE_SIZE = 2 ** 30;
const COMMAND = fileURLToPath(new URL('../../dist/cjs/bmsearch.js', import.meta.url));
const MILLION = 1_000_000;

export async function files({ sources, seed }: Workload): Promise<void> {
  const source = sources.find(({ isText }: Source): boolean => isText);
  if (source === undefined) return console.log('This group needs a source of UTF-8 text.');
  if (spawnSync('rg', ['--version']).error)
    return console.log('This group needs ripgrep (rg) on PATH.');
  const folder = mkdtempSync(join(tmpdir(), 'boyer-moore-'));
  try {
    const path = join(folder, 'text');
    const part = fillWith(Buffer.alloc(HAYSTACK_SIZE), source);
    for (let size = 0; size < FILE_SIZE; size += part.length) appendFileSync(path, part);
    await raceCommands(
      path,
      part,
      [8, 16, 64].map((length: number) => phrase(source, length, seed)),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function raceCommands(path: string, part: Buffer, phrases: string[]): Promise<void> {
  const word = commonWord(part);
  type Job = [label: string, needle: string, ours: string[], theirs: string[]];
  const jobs: Job[] = [
    ...[...phrases, word].map(
      (needle: string): Job => [
        `-c, ${Buffer.byteLength(needle)} bytes`,
        needle,
        ['-c'],
        ['--count-matches'],
      ],
    ),
    ['every match', word, [], ['-ob']],
    ['-n, few lines', phrases[1], ['-n'], ['-n']],
    ['-n, many lines', word, ['-n'], ['-n']],
  ];
  printHeader('1 GiB, seconds', 'result', 'bmsearch', 'rg -F', 'ratio', 'our peak MB');
  for (const [label, needle, ourFlags, theirFlags] of jobs) {
    const ourArgs = [COMMAND, '--no-overlap', ...ourFlags, '-e', needle, path];
    // A count is compared as it is, and any other output by its number of lines.
    const sumUp = label.startsWith('-c') ? 'cat' : 'wc -l';
    const theirRun = (): number => pipeInto(sumUp, 'rg', '-F', ...theirFlags, '-e', needle, path);
    const { ours, theirs } = await raceAlike({
      theirs: theirRun,
      ours: () => pipeInto(sumUp, process.execPath, ...ourArgs),
    });
    printRow(
      label,
      `${theirRun()}`,
      ours,
      theirs,
      times(theirs / ours),
      peakMegabytes(ourArgs, `${path}.peak`),
    );
  }
  const expected = pipeInto('cat', 'rg', '-F', '--count-matches', '-e', phrases[1], path);
  const seconds = await race({
    countFile: { run: () => countFile(path, phrases[1], { overlapping: false }), expected },
  });
  printHeader('within a process', 'GB/s');
  printRow('countFile', gigabytesPerSecond(FILE_SIZE, seconds.countFile));
}

function pipeInto(filter: string, ...command: string[]): number {
  return Number(
    spawnSync('sh', ['-c', `"$@" | ${filter}`, 'sh', ...command], { encoding: 'utf8' }).stdout,
  );
}

function peakMegabytes(args: string[], report: string): number {
  const hook = `import { writeFileSync } from 'node:fs'; process.on('exit', () =>
    writeFileSync(${JSON.stringify(report)}, String(process.resourceUsage().maxRSS)))`;
  pipeInto(
    'wc -l',
    process.execPath,
    '--import',
    `data:text/javascript,${encodeURIComponent(hook)}`,
    ...args,
  );
  return (Number(readFileSync(report, 'utf8')) * 1024) / 1e6;
}

/** Whole characters within one line, since ripgrep takes no others. */
function phrase(source: Source, length: number, seed: number): string {
  for (let attempt = 0; attempt < 10_000; attempt++) {
    const text = Buffer.from(cutNeedle(source, length, seed + attempt)).toString();
    if (!/[\0\r\n\ufffd]/.test(text)) return text;
  }
  throw new Error(`${source.name} has no line of ${length} bytes`);
}

/** The one, among the first words, that comes closest to a million matches in the file. */
function commonWord(part: Buffer): string {
  const sample = part.subarray(0, FILE_SIZE / 1024);
  const words = [...new Set(sample.toString().match(/\p{L}{3,}/gu))].slice(0, 500);
  const distance = (word: string): number =>
    Math.abs(1024 * indexOfLoop(sample, word).length - MILLION);
  return words
    .map((word: string) => ({ word, distance: distance(word) }))
    .sort((a, b) => a.distance - b.distance)[0].word;
}
