// Counting a set's matches, and tagging short strings. Free of Node's modules, so that browsers
// share it.

import { AhoCorasick as MonyoneAutomaton } from '@monyone/aho-corasick';
// @ts-expect-error: the package has no types.
import AhoCorasick from 'ahocorasick';
import type { Searcher } from 'boyer-moore-wasm';
import type { Build } from '../build.js';
import { alternation, wordTagger } from '../by-hand.js';
import type { Job, Peer } from '../job.js';
import { type Run, sumOf } from '../race.js';
import { fillWith, type Source, seededRandom } from '../workload.js';
import { lowerCaseWords, SET_HAYSTACK_SIZE, type SetCase } from './cases.js';

/** The slow peers get only this part of the text, or they would take minutes. */
const PEER_SHARE = 1 / 32;
/** No peer in JavaScript is raced on more needles. */
const MAX_FOR_PEERS = 5000;
const MAX_FOR_PASSES = 100;
/** Nobody would make more passes than this. */
const MAX_FOR_PASSES_MEAN = 30;
/** For fewer needles nobody would reach for an automaton. */
const MIN_FOR_MEANS = 5;
/** V8 stops optimising an alternation that is much longer. */
const MAX_FOR_REGEXP_MEAN = 1000;
const SHORT_STRINGS = 20_000;

export interface SetSearch {
  readonly name: string;
  readonly haystack: Uint8Array | string;
  readonly needles: readonly string[];
  readonly options?: object;
}

function counting({ compileSet }: Build, { haystack, needles, options }: SetSearch): () => number {
  const set = compileSet(needles, options);
  return (): number => set.count(haystack);
}

function inTypeScript(search: SetSearch): SetSearch {
  return { ...search, options: { ...search.options, engine: 'js' } };
}

/** The engine in TypeScript checks both. */
export function besideAnotherSet(ours: SetSearch, other: SetSearch): Job {
  const expected = (build: Build, search: SetSearch): number =>
    counting(build, inTypeScript(search))();
  return {
    name: ours.name,
    expected: (build: Build): number => expected(build, ours),
    ours: (build: Build): Run => counting(build, ours),
    peers: (build: Build): Peer[] => [
      { name: other.name, run: counting(build, other), expected: expected(build, other) },
    ],
  };
}

/** One job for each engine, which the other checks. */
export function* countingJobs(
  { label, source, needles }: SetCase,
  nativePeers: (haystack: Uint8Array) => Peer[] = (): Peer[] => [],
): Iterable<Job> {
  const haystack = fillWith(new Uint8Array(SET_HAYSTACK_SIZE), source);
  const head = haystack.subarray(0, PEER_SHARE * haystack.length);
  const options = { encoding: source.isText ? 'utf-8' : 'latin1' };
  const text = source.isText
    ? new TextDecoder().decode(head)
    : Array.from(head, (byte: number): string => String.fromCharCode(byte)).join('');
  const search = { name: `${needles.length} ${label}`, haystack, needles, options };

  const onHead = ({ compileSet }: Build, overlapping: boolean): Omit<Peer, 'name' | 'run'> => ({
    expected: compileSet(needles, options).count(head, { overlapping }),
    share: PEER_SHARE,
    isAside: needles.length < MIN_FOR_MEANS,
  });
  const byRegExp = (build: Build): Peer => {
    const expression = alternation(needles, 'g');
    const isAside = needles.length < MIN_FOR_MEANS || needles.length > MAX_FOR_REGEXP_MEAN;
    return {
      ...onHead(build, false),
      name: 'a `RegExp` alternation',
      run: () => text.match(expression)?.length ?? 0,
      isAside,
    };
  };
  const byAhoCorasick = (build: Build): Peer => {
    const automaton = new AhoCorasick(needles);
    const run = (): number =>
      sumOf(automaton.search(text), ([, found]: [number, string[]]): number => found.length);
    return { ...onHead(build, true), name: '`ahocorasick`', run };
  };
  const byMonyone = (build: Build): Peer => {
    const automaton = new MonyoneAutomaton([...needles]);
    const run = (): number => automaton.matchInText(text).length;
    return { ...onHead(build, true), name: '`@monyone/aho-corasick`', run };
  };
  const byPasses = ({ compile }: Build): Peer => {
    const searchers = needles.map((needle: string): Searcher => compile(needle, options));
    const run = (): number => sumOf(searchers, (searcher: Searcher) => searcher.count(haystack));
    return { name: 'a pass for each', run, isAside: needles.length > MAX_FOR_PASSES_MEAN };
  };

  const isShort = needles.length <= MAX_FOR_PEERS;
  const shared = { name: search.name, bytes: haystack.length, rounds: 5 };
  yield {
    ...shared,
    series: 'a set',
    expected: (build: Build): number => counting(build, inTypeScript(search))(),
    ours: (build: Build): Run => counting(build, search),
    peers: (build: Build): Peer[] => [
      ...(isShort ? [byRegExp(build), byAhoCorasick(build), byMonyone(build)] : []),
      ...(needles.length <= MAX_FOR_PASSES ? [byPasses(build)] : []),
      ...nativePeers(haystack),
    ],
  };
  yield {
    ...shared,
    series: "a set with `engine: 'js'`",
    expected: (build: Build): number => counting(build, search)(),
    ours: (build: Build): Run => counting(build, inTypeScript(search)),
    peers: (build: Build): Peer[] => (isShort ? [byAhoCorasick(build)] : []),
  };
}

/** A tagger on chat-sized strings, of 50 to 300 characters. */
export function* taggingJobs(source: Source, seed: number): Iterable<Job> {
  const random = seededRandom(seed);
  const bytes = fillWith(new Uint8Array(300 * SHORT_STRINGS), source);
  let at = 0;
  const strings = Array.from({ length: SHORT_STRINGS }, (): string =>
    new TextDecoder().decode(bytes.subarray(at, (at += 50 + random(251)))),
  );
  const joined = new TextDecoder().decode(new TextEncoder().encode(strings.join('\n')));
  const words = lowerCaseWords(source, 2000, seed);
  const tag = wordTagger(words);
  const options = { ignoreCase: true, wholeWord: true };
  const findingIn = (texts: string[], { compileSet }: Build): Run => {
    const set = compileSet(words, options);
    return () => sumOf(texts, (text: string): number => set.findAll(text).offsets.length);
  };
  yield {
    name: `\`findAll\` of ${words.size} words on short strings`,
    calls: SHORT_STRINGS,
    ours: (build: Build): Run => findingIn(strings, build),
    peers: (build: Build): Peer[] => [
      { name: 'a `RegExp` and a `Set`', run: () => sumOf(strings, tag) },
      { name: 'our search of those strings joined', run: findingIn([joined], build) },
    ],
  };
  yield {
    name: `\`matches\` of ${words.size} words on short strings`,
    calls: SHORT_STRINGS,
    ours({ compileSet }: Build): Run {
      const set = compileSet(words, options);
      return (): number => {
        let count = 0;
        for (const text of strings) for (const _ of set.matches(text)) count++;
        return count;
      };
    },
    peers: (build: Build): Peer[] => [{ name: 'our `findAll`', run: findingIn(strings, build) }],
  };
}
