// Lists of needles of each kind, with the text that they are sought in.

import { accessLog, logLines, randomAddress, randomDomain } from '../logs.js';
import { type Source, seededRandom, type Workload } from '../workload.js';

export const SET_HAYSTACK_SIZE = 16 * 1024 * 1024;

export interface SetCase {
  readonly label: string;
  readonly source: Source;
  /** For a source that is not text, each character stands for a byte. */
  readonly needles: readonly string[];
  /** One of the dictionaries, domains and addresses, from five needles to 100,000. */
  readonly isTypicalList?: boolean;
}

/** Words cut from the text, or where it has no spaces, short phrases. There may be fewer than `count`. */
export function pickWords(
  source: Source,
  count: number,
  seed: number,
  minLength: number = 6,
): string[] {
  const pattern = new RegExp(
    `\\p{sc=Han}{2,4}|[\\p{sc=Latin}\\p{sc=Cyrillic}]{${minLength},}`,
    'gu',
  );
  const words = [...new Set(new TextDecoder().decode(source.bytes).match(pattern))];
  const random = seededRandom(seed + count);
  return Array.from(
    { length: Math.min(count, words.length) },
    (): string => words.splice(random(words.length), 1)[0],
  );
}

export function lowerCaseWords(source: Source, count: number, seed: number): Set<string> {
  return new Set(pickWords(source, count, seed).map((word: string): string => word.toLowerCase()));
}

/** More than a text has: those that it has, and then words that join the halves of two. */
export function manyWords(source: Source, count: number, seed: number): string[] {
  const real = pickWords(source, Math.min(count, 5000), seed);
  const words = new Set(real);
  const random = seededRandom(seed);
  for (let attempt = 0; words.size < count && attempt < 20 * count; attempt++) {
    const [first, second] = [real[random(real.length)], real[random(real.length)]];
    words.add(first.slice(0, 3 + random(4)) + second.slice(-3 - random(4)));
  }
  return [...words];
}

/** Pieces of the source, of lengths from `minLength` to `maxLength`. */
export function pickPieces(
  { bytes }: Source,
  count: number,
  seed: number,
  minLength: number,
  maxLength: number,
): string[] {
  const random = seededRandom(seed + count);
  const pieces = new Set<string>();
  for (let attempt = 0; pieces.size < count && attempt < 20 * count; attempt++) {
    const start = random(Math.min(bytes.length, SET_HAYSTACK_SIZE) - maxLength);
    const piece = bytes.subarray(start, start + minLength + random(maxLength - minLength + 1));
    // A run of one byte is no signature.
    if (new Set(piece).size > Math.min(3, minLength / 4)) pieces.add(String.fromCharCode(...piece));
  }
  return [...pieces];
}

function sourceOf(name: string, text: string): Source {
  return { name, bytes: new TextEncoder().encode(text), isText: true };
}

function* typicalLists({ sources, seed }: Workload): Generator<SetCase> {
  const [source, second] = sources.filter(({ isText }: Source): boolean => isText);
  if (source === undefined) return;
  const label = `${source.name} words`;
  for (const count of [5, 100, 1000])
    yield { label, source, needles: pickWords(source, count, seed) };
  for (const count of [5000, 100_000])
    yield { label, source, needles: manyWords(source, count, seed) };
  yield { label: `${label} of any length`, source, needles: pickWords(source, 1000, seed, 2) };
  if (second)
    yield { label: `${second.name} words`, source: second, needles: pickWords(second, 1000, seed) };
  const words = pickWords(source, 5000, seed, 3);
  const log = sourceOf('log', accessLog(seed, words));
  const random = seededRandom(seed + 2);
  const distinct = (count: number, create: () => string): string[] => {
    const needles = new Set<string>();
    while (needles.size < count) needles.add(create());
    return [...needles];
  };
  for (const count of [100, 10_000])
    yield {
      label: 'domains in a log',
      source: log,
      needles: distinct(count, () => randomDomain(random, words)),
    };
  yield {
    label: 'IP addresses in a log',
    source: log,
    needles: distinct(10_000, () => randomAddress(random)),
  };
}

/** The typical lists, and short lists of every kind. */
export function* casesOf(workload: Workload): Generator<SetCase> {
  const { sources, seed } = workload;
  for (const list of typicalLists(workload)) yield { ...list, isTypicalList: true };
  const texts = sources.filter(({ isText }: Source): boolean => isText).slice(0, 3);
  for (const [place, source] of texts.entries()) {
    for (const count of [
      [1, 2, 3, 10, 30],
      [2, 5, 30],
      [2, 5, 30, 1000],
    ][place])
      yield { label: `${source.name} words`, source, needles: pickWords(source, count, seed) };
    for (const count of place === 0 ? [5, 20, 100] : [])
      yield {
        label: `${source.name} words of any length`,
        source,
        needles: pickWords(source, count, seed, 2),
      };
  }
  const log = logLines(seed);
  const urls = [...new Set(log.match(/http:[^"]+/g))];
  for (const count of [10, 1000])
    yield { label: 'URLs', source: sourceOf('log', log), needles: urls.slice(0, count) };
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
