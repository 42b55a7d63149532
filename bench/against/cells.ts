// What is raced against another build: each group's jobs, as any build would do them.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { logLines } from '../logs.js';
import { countWith } from '../peers.js';
import { pipeInto, runModule } from '../process.js';
import { checksum } from '../race.js';
import { casesOf, SET_HAYSTACK_SIZE } from '../sets/cases.js';
import { through } from '../streams.js';
import {
  cut,
  cutNeedle,
  fillWith,
  HAYSTACK_SIZE,
  NEEDLE_LENGTHS,
  needleStart,
  type Source,
  type Workload,
  wordsByFrequency,
} from '../workload.js';
import type { Build } from './build.js';

type Run = () => number | Promise<number>;
export type Cell = [label: string, prepare: (build: Build) => Run];
/** `folder` is empty, and for the group to use. */
type Group = (workload: Workload, folder: string) => Iterable<Cell>;

const CALLS = 100_000;
const TREE_FILES = 20_000;

const textsOf = ({ sources }: Workload): Source[] => sources.filter(({ isText }: Source) => isText);
const filled = (source: Source, size: number = HAYSTACK_SIZE): Buffer =>
  fillWith(Buffer.alloc(size), source);
const sumOf = <Item>(items: readonly Item[], measure: (item: Item) => number): number =>
  items.reduce((sum: number, item: Item): number => sum + measure(item), 0);

async function countItems(items: AsyncIterable<unknown>): Promise<number> {
  let count = 0;
  for await (const _ of items) count++;
  return count;
}

export const CELLS: Readonly<Record<string, Group>> = {
  *buffers({ sources, seed }: Workload): Iterable<Cell> {
    for (const source of sources) {
      const haystack = filled(source);
      for (const length of NEEDLE_LENGTHS) {
        const needle = cutNeedle(source, length, seed);
        yield [
          `${source.name}, ${length}`,
          (build) => () => checksum(build.findAll(haystack, needle)),
        ];
      }
    }
  },

  *options(workload: Workload): Iterable<Cell> {
    for (const source of textsOf(workload).slice(0, 2)) {
      const haystack = filled(source, HAYSTACK_SIZE / 2);
      const text = haystack.toString();
      const start = needleStart(text.length, 16, workload.seed);
      const word = wordsByFrequency(source)[20];
      for (const options of [{ ignoreCase: true }, { wholeWord: true }, { engine: 'js' }] as const)
        yield [
          `${source.name}, ${JSON.stringify(options)}`,
          (build) => () => build.count(haystack, word, options),
        ];
      yield [
        `${source.name}, a string`,
        (build) => () => build.count(text, text.slice(start, start + 16)),
      ];
      yield [`${source.name}, matches`, (build) => () => [...build.matches(haystack, word)].length];
    }
    const zeros = new Uint8Array(HAYSTACK_SIZE / 8);
    yield ['16 zeros in zeros', (build) => () => build.count(zeros, zeros.subarray(0, 16))];
  },

  *calls(workload: Workload): Iterable<Cell> {
    const [source] = textsOf(workload);
    const repeat =
      (call: () => number): Run =>
      (): number => {
        let sum = 0;
        for (let count = 0; count < CALLS; count++) sum += call();
        return sum;
      };
    for (const size of [64, 1024]) {
      const haystack = Buffer.from(cutNeedle(source, size, workload.seed));
      const needle = haystack.subarray(size - 12, size - 4);
      for (const method of ['indexOf', 'count', 'split', 'replaceAll', 'matches'] as const) {
        yield [
          `${method} on ${size} bytes`,
          (build) => {
            const searcher = build.compile(needle);
            return repeat(
              {
                indexOf: () => searcher.indexOf(haystack),
                count: () => searcher.count(haystack),
                split: () => searcher.split(haystack).length,
                replaceAll: () => searcher.replaceAll(haystack, 'x').length,
                matches: () => [...searcher.matches(haystack)].length,
              }[method],
            );
          },
        ];
      }
    }
    const start = (build: Build) =>
      `const { count } = await import(${JSON.stringify(join(build.folder, 'dist/esm/index.js'))});
      console.log(count(Buffer.alloc(2 ** 24, 'hay, needle'), 'hay, hay'));`;
    yield [
      'a new process that counts in 16 MiB',
      (build) => () => runModule(start(build)) as number,
    ];
  },

  *sets(workload: Workload): Iterable<Cell> {
    for (const { label, source, needles } of casesOf(workload)) {
      const haystack = filled(source, SET_HAYSTACK_SIZE);
      const isVaried = source.isText && (needles.length === 30 || needles.length === 1000);
      for (const options of isVaried
        ? [{}, { ignoreCase: true }, { wholeWord: true }, { engine: 'js' } as const]
        : [{}]) {
        yield [
          `${needles.length} ${label} ${Object.keys(options)}`,
          ({ compileSet }) => {
            const set = compileSet(needles, {
              encoding: source.isText ? 'utf-8' : 'latin1',
              ...options,
            });
            return () => set.count(haystack);
          },
        ];
      }
    }
  },

  *streams(workload: Workload): Iterable<Cell> {
    const [source] = textsOf(workload);
    for (const size of [65_536, 1024]) {
      const chunks = cut(filled(source, HAYSTACK_SIZE / 2), size);
      for (const length of [4, 40, 1024]) {
        const needle = cutNeedle(source, length, workload.seed);
        const scan =
          ({ Scanner }: Build) =>
          (): number => {
            const scanner = new Scanner(needle);
            return sumOf(chunks, (chunk: Buffer): number => scanner.push(chunk).length);
          };
        yield [`\`Scanner\`, ${length} in chunks of ${size}`, scan];
        yield [
          `\`streamsearch\`, ${length} in chunks of ${size}`,
          (build) => () => countWith(build.StreamSearch, chunks, needle),
        ];
      }
    }
  },

  *pieces({ seed }: Workload): Iterable<Cell> {
    const text = logLines(seed);
    const bytes = Buffer.from(text);
    const chunks = cut(bytes, 65_536);
    for (const [needle, other] of [
      ['http://', 'https://'],
      ['timeout', 'timed out'],
      ['"', "'"],
    ])
      yield [
        `\`replaceAll\` of ${needle} in bytes`,
        (build) => () => build.replaceAll(bytes, needle, other).length,
      ];
    yield [
      'the same by a function',
      (build) => () => build.replaceAll(bytes, 'http://', () => 'x').length,
    ];
    yield [
      'the same in a string',
      (build) => () => build.replaceAll(text, 'http://', () => 'x').length,
    ];
    yield ['`split` of bytes', (build) => () => build.split(bytes, '\n').length];
    yield [
      '`ReplaceStream`',
      (build) => () => through(chunks, new build.ReplaceStream('http://', 'https://')),
    ];
    yield [
      '`SplitStream`',
      (build) => () => through(chunks, new build.SplitStream('\n', { batch: true })),
    ];
  },

  *files(workload: Workload, folder: string): Iterable<Cell> {
    const [source] = textsOf(workload);
    const words = wordsByFrequency(source);
    const bytes = filled(source, 4 * HAYSTACK_SIZE);
    const [path, tree] = ['text', 'tree'].map((name: string) => join(folder, name));
    writeFileSync(path, bytes);
    mkdirSync(tree);
    for (const [index, piece] of cut(bytes.subarray(0, TREE_FILES * 4096), 4096).entries())
      writeFileSync(join(tree, `${index}`), piece);
    const command =
      (...args: string[]) =>
      (build: Build) =>
      () =>
        pipeInto('wc -c', process.execPath, join(build.folder, 'dist/cjs/bmsearch.js'), ...args);
    for (const [label, word] of Object.entries({
      rare: words[words.length >> 1],
      common: words[20],
    })) {
      yield [`\`countFile\`, a ${label} word`, (build) => () => build.countFile(path, word)];
      yield [
        `\`searchFileLines\`, a ${label} word`,
        (build) => () => countItems(build.searchFileLines(path, word)),
      ];
      yield [`\`bmsearch\`, a ${label} word`, command(word, path)];
      yield [`\`bmsearch -n\`, a ${label} word`, command('-n', word, path)];
    }
    yield ['`bmsearch -rl`, 20,000 files of 4 KiB', command('-rl', words[200], tree)];
  },
};
