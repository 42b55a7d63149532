// Many needles in one pass: the speed, the cost of each option, and the cost of compiling.

import { createHash } from 'node:crypto';
import type { Build } from '../build.js';
import { writeInput } from '../input-file.js';
import type { Job, Peer } from '../job.js';
import { timeInNewProcess } from '../process.js';
import type { Run } from '../race.js';
import { casesOf, manyWords, pickWords, SET_HAYSTACK_SIZE } from '../sets/cases.js';
import { buildHyperscanDriver, hyperscanPeers } from '../sets/hyperscan.js';
import { besideAnotherSet, countingJobs, type SetSearch, taggingJobs } from '../sets/jobs.js';
import { fillWith, firstTexts, type Source, type Workload } from '../workload.js';

const FIRST_SEARCH_SIZE = 2 ** 20;

export function* sets(workload: Workload, folder: string): Iterable<Job> {
  const { seed } = workload;
  buildHyperscanDriver(folder);
  for (const own of casesOf(workload)) {
    if (own.needles.length === 0) continue;
    yield* countingJobs(own, (haystack: Uint8Array): Peer[] =>
      own.isTypicalList ? hyperscanPeers(folder, own.needles, haystack) : [],
    );
  }
  const texts = firstTexts(workload, 2);
  for (const source of texts) yield* options(source, seed);
  for (const source of texts.slice(0, 1)) {
    yield* taggingJobs(source, seed);
    for (const count of [10_000, 100_000, 1e6])
      yield compiling('words', manyWords(source, count, seed), folder);
  }
  yield compiling('SHA-256 digests', Array.from({ length: 1e6 }, digestOfIndex), folder);
}

function* options(source: Source, seed: number): Iterable<Job> {
  const haystack = fillWith(Buffer.alloc(SET_HAYSTACK_SIZE), source);
  for (const count of [10, 1000]) {
    const needles = pickWords(source, count, seed);
    const plain = { name: 'the plain search of bytes', haystack, needles };
    const name = `${needles.length} ${source.name} words`;
    const variants: Record<string, Partial<SetSearch>> = {
      '`ignoreCase`': { options: { ignoreCase: true } },
      '`wholeWord`': { options: { wholeWord: true } },
      'a string': { haystack: haystack.toString() },
      'with a needle of 2 letters': { needles: [...needles, needles[0].slice(0, 2)] },
    };
    for (const [column, variant] of Object.entries(variants))
      yield {
        ...besideAnotherSet({ ...plain, ...variant, name }, plain),
        series: 'options',
        column,
      };
  }
}

/** The haystack is the start of the list, so each of its lines is a match. */
function compiling(kind: string, needles: readonly string[], folder: string): Job {
  const list = Buffer.from(`${needles.join('\n')}\n`);
  const path = writeInput(folder, `${needles.length} ${kind}`, list);
  const end = Buffer.alloc(FIRST_SEARCH_SIZE, list).lastIndexOf('\n');
  return {
    name: `a new process, with its list: compiling ${needles.length} ${kind}, and a search of 1 MiB`,
    rounds: needles.length > 100_000 ? 1 : 5,
    expected: (): number => Buffer.alloc(end, list).toString().split('\n').length,
    ours:
      (build: Build): Run =>
      () =>
        timeInNewProcess(build.folder, {
          before: `import { readFileSync } from 'node:fs';
            import { compileSet } from 'boyer-moore-wasm/set';
            const list = readFileSync(${JSON.stringify(path)}, 'utf8');
            const [needles, haystack] = [list.trimEnd().split('\\n'), Buffer.alloc(${end}, list)];`,
          script: 'const result = compileSet(needles).count(haystack, { overlapping: false });',
          memoryBase: '0',
        }),
  };
}

function digestOfIndex(_: unknown, index: number): string {
  return createHash('sha256').update(`${index}`).digest('hex');
}
