// Counts a set's matches against each peer. Free of Node's modules, so that browsers share it.

import { AhoCorasick as MonyoneAutomaton } from '@monyone/aho-corasick';
// @ts-expect-error: the package has no types.
import AhoCorasick from 'ahocorasick';
import { compile } from 'boyer-moore-wasm';
import { compileSet } from 'boyer-moore-wasm/set';
import { type Contender, race } from '../race.js';
import { gigabytesPerSecond, printHeader, printRow, times } from '../report.js';
import { fillWith } from '../workload.js';
import { SET_HAYSTACK_SIZE, type SetCase } from './cases.js';

/** The slow peers get only this much of the text, or they would take minutes. */
const PEER_SHARE = 1 / 32;
const MAX_FOR_PASSES = 100;
const MAX_FOR_PEERS = 5000;
const PEERS = ['RegExp', 'ahocorasick', '@monyone/aho-corasick', 'a pass for each'] as const;

/** Each peer's time over ours, for the same amount of text; `NaN` where it did not run. */
export type SetRatios = Record<(typeof PEERS)[number] | 'js over ahocorasick', number>;

export function printSetHeader(): void {
  printHeader(
    'needles',
    'count',
    'matches',
    'GB/s',
    ...PEERS.map((name: string) => `over ${name}`),
    "`'js'` over ahocorasick",
  );
}

export async function raceSet({ label, source, needles }: SetCase): Promise<SetRatios> {
  const haystack = fillWith(new Uint8Array(SET_HAYSTACK_SIZE), source);
  const head = haystack.subarray(0, PEER_SHARE * haystack.length);
  const encoding = source.isText ? 'utf-8' : 'latin1';
  const text = source.isText
    ? new TextDecoder().decode(head)
    : Array.from(head, (byte: number) => String.fromCharCode(byte)).join('');
  const [set, portable] = (['wasm', 'js'] as const).map((engine) =>
    compileSet(needles, { encoding, engine }),
  );
  const expected = portable.count(haystack);
  const contenders: Record<string, Contender> = {
    ours: { run: () => set.count(haystack), expected },
    js: { run: () => portable.count(haystack), expected },
  };
  if (needles.length <= MAX_FOR_PEERS) {
    const longestFirst = needles.toSorted((a: string, b: string): number => b.length - a.length);
    const alternation = new RegExp(
      longestFirst.map((needle: string) => needle.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|'),
      'g',
    );
    const [automaton, monyone] = [new AhoCorasick(needles), new MonyoneAutomaton([...needles])];
    const inHead = set.count(head);
    contenders.RegExp = {
      run: () => text.match(alternation)?.length ?? 0,
      expected: set.count(head, { overlapping: false }),
    };
    contenders.ahocorasick = {
      run: () =>
        automaton
          .search(text)
          .reduce((sum: number, [, found]: [number, string[]]) => sum + found.length, 0),
      expected: inHead,
    };
    contenders['@monyone/aho-corasick'] = {
      run: () => monyone.matchInText(text).length,
      expected: inHead,
    };
  }
  if (needles.length <= MAX_FOR_PASSES) {
    const searchers = needles.map((needle: string) => compile(needle, { encoding }));
    contenders['a pass for each'] = {
      run: () => searchers.reduce((sum: number, searcher) => sum + searcher.count(haystack), 0),
      expected,
    };
  }
  const seconds = await race(contenders);
  const whole = (name: string): number =>
    seconds[name] / (name === 'a pass for each' ? 1 : PEER_SHARE);
  const ratios = Object.fromEntries([
    ...PEERS.map((name: string) => [name, whole(name) / seconds.ours]),
    ['js over ahocorasick', whole('ahocorasick') / seconds.js],
  ]) as SetRatios;
  printRow(
    label,
    `${needles.length}`,
    `${expected}`,
    gigabytesPerSecond(haystack.length, seconds.ours),
    ...Object.values(ratios).map(times),
  );
  return ratios;
}
