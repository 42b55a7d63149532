// Many needles in one pass: the speed, the cost of each option, and the cost of compiling.

import { compileSet } from 'boyer-moore-wasm/set';
import { runModule } from '../process.js';
import { geometricMean, race } from '../race.js';
import { jobRatios, printHeader, printRow, printSummary, times } from '../report.js';
import {
  manyWords,
  pickPieces,
  pickWords,
  SET_HAYSTACK_SIZE,
  type SetCase,
} from '../sets/cases.js';
import { printSetHeader, raceSet, type SetRatios } from '../sets/race-set.js';
import { logLines } from '../sources.js';
import { withTemporaryFile } from '../temporary-file.js';
import { fillWith, type Source, type Workload } from '../workload.js';

export async function sets({ sources, seed }: Workload): Promise<void> {
  const texts = sources.filter(({ isText }: Source): boolean => isText).slice(0, 3);
  const results: [count: number, ratios: SetRatios][] = [];
  printSetHeader();
  for (const own of casesOf(sources, texts, seed)) {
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
  await compiling(texts[0], seed);
}

function* casesOf(
  sources: readonly Source[],
  texts: readonly Source[],
  seed: number,
): Generator<SetCase> {
  for (const source of texts) {
    const label = `${source.name} words`;
    const isFirst = source === texts[0];
    for (const count of isFirst ? [1, 2, 3, 5, 10, 30, 100, 1000] : [2, 5, 30, 1000])
      yield { label, source, needles: pickWords(source, count, seed) };
    if (!isFirst) continue;
    for (const count of [5000, 100_000])
      yield { label, source, needles: manyWords(source, count, seed) };
    for (const count of [5, 100])
      yield {
        label: `${source.name}, mixed lengths`,
        source,
        needles: pickWords(source, count, seed, 2),
      };
  }
  const log = logLines(seed);
  const urls = [...new Set(log.match(/http:[^"]+/g))];
  for (const count of [10, 1000])
    yield {
      label: 'URLs',
      source: { name: 'log', bytes: Buffer.from(log), isText: true },
      needles: urls.slice(0, count),
    };
  for (const source of sources.filter(({ isText }: Source): boolean => !isText).slice(0, 2)) {
    const [minLength, maxLength] = source.name === 'DNA' ? [20, 20] : [8, 32];
    for (const count of [10, 1000])
      yield {
        label: `pieces of ${source.name}`,
        source,
        needles: pickPieces(source, count, seed, minLength, maxLength),
      };
  }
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
  printHeader('compiling and a first search of 1 MiB', 'ms', 'MB of memory added');
  for (const count of [10_000, 100_000, 1_000_000]) {
    const words = manyWords(source, count, seed);
    await withTemporaryFile(Buffer.from(words.join('\n')), 1, (path: string): void => {
      const [milliseconds, bytes] = runModule(`import { readFileSync } from 'node:fs';
        import { compileSet } from 'boyer-moore-wasm/set';
        const list = readFileSync(${JSON.stringify(path)}, 'utf8');
        const [words, haystack] = [list.split('\\n'), Buffer.alloc(2 ** 20, list)];
        const [memory, start] = [process.memoryUsage.rss(), performance.now()];
        if (compileSet(words).count(haystack) === 0) throw new Error('no match');
        console.log(JSON.stringify([performance.now() - start, process.resourceUsage().maxRSS * 1024 - memory]));`) as number[];
      printRow(`${words.length} words`, milliseconds, bytes / 1e6);
    });
  }
}
