// The ladder's row for a query that is compiled for one search, as a search box does at each keystroke.

import type { Build } from '../build.js';
import { alternation } from '../by-hand.js';
import type { Job, Peer } from '../job.js';
import { type Run, sumOf } from '../race.js';
import { seededRandom } from '../workload.js';

const KEYSTROKES = 500;

/** Each round has new queries, or the host would find the `RegExp`s in its cache. */
export function keystrokes(words: string[], messages: string[], seed: number): Job {
  const texts = messages.slice(0, KEYSTROKES);
  const all = texts.join('').toLowerCase();
  const absent = words
    .map((word: string): string => `${word}q`)
    .filter((word: string): boolean => !all.includes(word.toLowerCase()));
  // Every other query has its message's last word and the rest match nothing, so all rounds agree.
  const typed = texts.map((text: string, place: number): [string, string] => [
    text,
    (place % 2 === 0 && text.match(/\p{L}+/gu)?.at(-1)) || absent[place % absent.length],
  ]);
  const searching = (includes: (query: string[], text: string) => boolean): Run => {
    const random = seededRandom(seed);
    return (): number =>
      sumOf(typed, ([text, firstWord]: [string, string]): number => {
        const query = [firstWord];
        for (let more = 1 + random(4); more > 0; more--) query.push(absent[random(absent.length)]);
        return Number(includes(query, text));
      });
  };
  return {
    name: 'a keystroke: compiling 2 to 5 words with `ignoreCase`, and one short search',
    calls: KEYSTROKES,
    ours: ({ compileSet }: Build): Run =>
      searching((query: string[], text: string): boolean =>
        compileSet(query, { ignoreCase: true }).includes(text),
      ),
    peers: (): Peer[] => [
      {
        name: 'a `RegExp`',
        run: searching((query: string[], text: string) => alternation(query, 'i').test(text)),
      },
    ],
  };
}
