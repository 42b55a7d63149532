// `ignoreCase` on a long string. Free of Node's modules, so that browsers share it.

import { findAll } from 'boyer-moore-wasm';
import { checksum, raceAlike } from '../race.js';
import { printJob } from '../report.js';
import { fillWith, HAYSTACK_SIZE, type Source, wordsByFrequency } from '../workload.js';

export async function ignoreCaseOnStrings(source: Source): Promise<void> {
  const text = new TextDecoder().decode(fillWith(new Uint8Array(HAYSTACK_SIZE / 4), source));
  const words = wordsByFrequency(source);
  const rare = words.slice(words.length >> 1);
  const needles = {
    common: words[0],
    rare: rare[0],
    'long rare': rare.reduce((a: string, b: string) => (b.length > a.length ? b : a)),
  };
  for (const [label, word] of Object.entries(needles)) {
    const expression = new RegExp(word, 'giu');
    const seconds = await raceAlike(
      {
        theirs(): number {
          const offsets: number[] = [];
          for (let match: RegExpExecArray | null; (match = expression.exec(text)); )
            offsets.push(match.index);
          return checksum(offsets);
        },
        ours: () => checksum(findAll(text, word, { ignoreCase: true, overlapping: false })),
      },
      9,
    );
    printJob(
      `\`ignoreCase\` on a string of ${source.name}, a ${label} word`,
      'a `RegExp`',
      seconds,
    );
  }
}
