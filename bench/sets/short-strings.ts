// A tagger: a set on each of many chat-sized strings. Free of Node's modules, so that browsers share it.

import { compileSet } from 'boyer-moore-wasm/set';
import { raceAlike } from '../race.js';
import { printJob } from '../report.js';
import { fillWith, type Source, seededRandom } from '../workload.js';
import { pickWords } from './cases.js';

const STRINGS = 20_000;

export async function shortStrings(source: Source, seed: number): Promise<void> {
  const random = seededRandom(seed);
  const bytes = fillWith(new Uint8Array(300 * STRINGS), source);
  let at = 0;
  const strings = Array.from({ length: STRINGS }, (): string =>
    new TextDecoder().decode(bytes.subarray(at, (at += 50 + random(251)))),
  );
  const joined = new TextDecoder().decode(new TextEncoder().encode(strings.join('\n')));
  const words = new Set(
    pickWords(source, 2000, seed).map((word: string): string => word.toLowerCase()),
  );
  const set = compileSet(words, { ignoreCase: true, wholeWord: true });
  const wordPattern = /[^\0-\x7f]/.test([...words].join(''))
    ? /[\p{L}\p{M}\p{N}_]+/gu
    : /[\w\xc0-\xd6\xd8-\xf6\xf8-\u024f]+/g;
  const seconds = await raceAlike(
    {
      byHand(): number {
        let count = 0;
        for (const text of strings)
          for (const word of text.toLowerCase().match(wordPattern) ?? [])
            if (words.has(word)) count++;
        return count;
      },
      joined: () => set.findAll(joined).offsets.length,
      findAll(): number {
        let count = 0;
        for (const text of strings) count += set.findAll(text).offsets.length;
        return count;
      },
      matches(): number {
        let count = 0;
        for (const text of strings) for (const _ of set.matches(text)) count++;
        return count;
      },
    },
    15,
  );
  const job = `\`findAll\` of ${words.size} words on each of 20,000 short strings`;
  printJob(job, 'lower-casing, a `RegExp` and a `Set`', {
    ours: seconds.findAll,
    theirs: seconds.byHand,
  });
  printJob('the same', 'those strings joined', { ours: seconds.findAll, theirs: seconds.joined });
  printJob('`matches` on them', '`findAll`', { ours: seconds.matches, theirs: seconds.findAll });
}
