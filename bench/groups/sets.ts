// Many needles in one pass: the speed, the cost of each option, and the cost of compiling.

import { createHash } from 'node:crypto';
import { compileSet } from 'boyer-moore-wasm/set';
import { runModule } from '../process.js';
import { geometricMean, race } from '../race.js';
import {
  jobRatios,
  printHeader,
  printJobHeader,
  printRow,
  printSummary,
  times,
} from '../report.js';
import { casesOf, manyWords, pickWords, SET_HAYSTACK_SIZE } from '../sets/cases.js';
import { printSetHeader, raceSet, type SetRatios } from '../sets/race-set.js';
import { shortStrings } from '../sets/short-strings.js';
import { withTemporaryFile } from '../temporary-file.js';
import { fillWith, type Source, type Workload } from '../workload.js';

export async function sets({ sources, seed }: Workload): Promise<void> {
  const texts = sources.filter(({ isText }: Source): boolean => isText).slice(0, 3);
  const results: [count: number, ratios: SetRatios][] = [];
  printSetHeader();
  for (const own of casesOf({ sources, seed })) {
    if (own.needles.length > 0) results.push([own.needles.length, await raceSet(own)]);
  }
  const summarise = (peer: keyof SetRatios, from: number, to: number): void => {
    const ratios = results.flatMap(([count, all]): number[] =>
      count >= from && count <= to ? [all[peer]] : [],
    );
    printSummary(`${peer}, ${from} to ${to} needles`, ratios);
    jobRatios.set(`sets over ${peer}`, geometricMean(ratios));
  };
  summarise('RegExp', 5, 1000);
  summarise('ahocorasick', 5, 5000);
  summarise('@monyone/aho-corasick', 5, 5000);
  summarise('a pass for each', 1, 30);
  summarise('js over ahocorasick', 5, 5000);
  if (texts.length === 0) return;
  await options(texts.slice(0, 2), seed);
  printJobHeader();
  await shortStrings(texts[0], seed);
  await compiling(texts[0], seed);
}

async function options(texts: readonly Source[], seed: number): Promise<void> {
  const variants = ['ignoreCase', 'wholeWord', 'a string', 'with a needle of 2 letters'];
  printHeader('over the plain search of bytes', ...variants);
  for (const source of texts) {
    const bytes = fillWith(Buffer.alloc(SET_HAYSTACK_SIZE), source);
    const text = bytes.toString();
    for (const count of [10, 1000]) {
      const words = pickWords(source, count, seed);
      const counting = (needles: string[], chosen: object, haystack: Buffer | string = bytes) => {
        const set = compileSet(needles, chosen);
        return {
          run: () => set.count(haystack),
          expected: compileSet(needles, { ...chosen, engine: 'js' }).count(haystack),
        };
      };
      const seconds = await race<string>({
        plain: counting(words, {}),
        [variants[0]]: counting(words, { ignoreCase: true }),
        [variants[1]]: counting(words, { wholeWord: true }),
        [variants[2]]: counting(words, {}, text),
        [variants[3]]: counting([...words, words[0].slice(0, 2)], {}),
      });
      printRow(
        `${words.length} ${source.name} words`,
        ...variants.map((name: string) => times(seconds.plain / seconds[name])),
      );
    }
  }
}

async function compiling(source: Source, seed: number): Promise<void> {
  printHeader('compiling and a first search of 1 MiB', 'ms', 'peak MB, the list included');
  const digestOf = (_: unknown, index: number): string =>
    createHash('sha256').update(`${index}`).digest('hex');
  for (const [kind, count] of [
    ['words', 10_000],
    ['words', 100_000],
    ['words', 1e6],
    ['SHA-256 digests', 1e6],
  ] as const) {
    const words =
      kind === 'words' ? manyWords(source, count, seed) : Array.from({ length: count }, digestOf);
    await withTemporaryFile(Buffer.from(words.join('\n')), 1, (path: string): void => {
      const [milliseconds, bytes] = runModule(`import { readFileSync } from 'node:fs';
        import { compileSet } from 'boyer-moore-wasm/set';
        const list = readFileSync(${JSON.stringify(path)}, 'utf8');
        const [words, haystack] = [list.split('\\n'), Buffer.alloc(2 ** 20, list)];
        const start = performance.now();
        if (compileSet(words).count(haystack) === 0) throw new Error('no match');
        console.log(JSON.stringify([performance.now() - start, process.resourceUsage().maxRSS * 1024]));`) as number[];
      printRow(`${words.length} ${kind}`, milliseconds, bytes / 1e6);
    });
  }
}
