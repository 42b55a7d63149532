// One needle in a long string. Free of Node's modules, so that browsers share it.

import type { Build } from '../build.js';
import { indexOfLoop } from '../by-hand.js';
import type { Job, Peer } from '../job.js';
import { checksum, type Run } from '../race.js';
import {
  firstTexts,
  HAYSTACK_SIZE,
  NEEDLE_LENGTHS,
  needleStart,
  type Source,
  seededRandom,
  textOf,
  type Workload,
  wordsByFrequency,
} from '../workload.js';

export function* strings(workload: Workload): Iterable<Job> {
  const texts = firstTexts(workload);
  for (const source of texts) yield* exact(source, workload.seed);
  for (const source of texts.slice(0, 2)) {
    yield* ignoringCase(source);
    yield* ignoringCase(shuffled(source, workload.seed));
  }
}

/** A processor learns the branches that a `RegExp` takes on a short text that repeats, which flatters it several times. */
function shuffled(source: Source, seed: number): Source {
  const lines = new TextDecoder().decode(source.bytes).split('\n');
  const random = seededRandom(seed);
  let text = '';
  while (text.length < HAYSTACK_SIZE / 4) text += `${lines[random(lines.length)]}\n`;
  return { ...source, name: `${source.name}, shuffled`, bytes: new TextEncoder().encode(text) };
}

function* exact(source: Source, seed: number): Iterable<Job> {
  const text = textOf(source, HAYSTACK_SIZE);
  for (const length of NEEDLE_LENGTHS) {
    const start = needleStart(text.length, length, seed);
    const needle = text.slice(start, start + length);
    yield {
      series: '`findAll` on a long string',
      name: source.name,
      column: `${length}`,
      ours:
        ({ findAll }: Build): Run =>
        () =>
          checksum(findAll(text, needle)),
      peers: (): Peer[] => [
        { name: 'a `String#indexOf` loop', run: () => checksum(indexOfLoop(text, needle)) },
      ],
    };
  }
}

function* ignoringCase(source: Source): Iterable<Job> {
  const text = textOf(source, HAYSTACK_SIZE / 4);
  const words = wordsByFrequency(source);
  const rare = words.slice(words.length >> 1);
  const needles = {
    common: words[0],
    rare: rare[0],
    'long and rare': rare.reduce((a: string, b: string): string => (b.length > a.length ? b : a)),
  };
  for (const [column, word] of Object.entries(needles)) {
    const expression = new RegExp(word, 'giu');
    const byRegExp = (): number => {
      const offsets: number[] = [];
      for (let match: RegExpExecArray | null; (match = expression.exec(text)); )
        offsets.push(match.index);
      return checksum(offsets);
    };
    yield {
      series: 'a word with `ignoreCase` on a long string',
      name: source.name,
      column,
      ours:
        ({ findAll }: Build): Run =>
        () =>
          checksum(findAll(text, word, { ignoreCase: true, overlapping: false })),
      peers: (): Peer[] => [{ name: 'a `RegExp` with `giu`', run: byRegExp }],
    };
  }
}
