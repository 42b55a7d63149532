// The ladder's rows for what is done once: the first work of a new process, and a query that is
// compiled for one search.

import type { Build } from '../build.js';
import { alternation, withoutCaseOrAccents } from '../by-hand.js';
import { writeInput } from '../input-file.js';
import type { Job, Peer } from '../job.js';
import { logLines } from '../logs.js';
import { type Program, ROOT, timeInNewProcess } from '../process.js';
import { type Run, sumOf } from '../race.js';
import type { PeerLabel } from '../report.js';
import { pickWords } from '../sets/cases.js';
import { cutNeedle, fillWith, type Source, seededRandom, wordsByFrequency } from '../workload.js';
import { cutIntoStrings } from './rungs.js';

const MESSAGES = 2000;
const MESSAGE_SIZE = 80;
const KEYSTROKES = 500;

export function* firstUses(source: Source, seed: number, folder: string): Iterable<Job> {
  const messages = cutIntoStrings(
    fillWith(new Uint8Array(MESSAGES * MESSAGE_SIZE), source),
    MESSAGE_SIZE,
  );
  yield keystrokes(pickWords(source, 5000, seed), messages, seed);
  yield* firstMessages(pickWords(source, 50, seed), messages, folder);
  yield* firstSearches(source, seed, folder);
  yield* firstPasses(writeInput(folder, 'log', logLines(seed)));
}

function inNewProcess(name: string, ours: Program, peer: PeerLabel, theirs: Program): Job {
  return {
    name: `a new process: ${name}`,
    ours:
      ({ folder }: Build): Run =>
      () =>
        timeInNewProcess(folder, ours),
    peers: (): Peer[] => [{ ...peer, run: () => timeInNewProcess(ROOT, theirs) }],
  };
}

/** Each round has new queries, or the host would find the `RegExp`s in its cache. */
function keystrokes(words: string[], messages: string[], seed: number): Job {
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

function* firstMessages(words: string[], messages: string[], folder: string): Iterable<Job> {
  const path = writeInput(folder, 'messages', JSON.stringify([words, messages]));
  const before = `import { readFileSync } from 'node:fs';
    const [words, messages] = JSON.parse(readFileSync(${JSON.stringify(path)}, 'utf8'));`;
  const counting = (test: string): string => `let result = 0;
    for (const message of messages) if (${test}) result++;`;
  for (const isLoose of [false, true]) {
    const fold = (text: string): string => (isLoose ? `fold(${text})` : text);
    yield inNewProcess(
      `compiling 50 words, and \`includes\` on 2,000 messages${isLoose ? ', ignoring case and accents' : ''}`,
      {
        before: `${before} import { compileSet } from 'boyer-moore-wasm/set';`,
        script: `const set = compileSet(words, { ignoreCase: ${isLoose}, ignoreAccents: ${isLoose} });
          ${counting('set.includes(message)')}`,
      },
      { name: 'a `RegExp`' },
      {
        before: `${before} const fold = ${withoutCaseOrAccents};`,
        script: `const expression = new RegExp(${fold("words.join('|')")});
          ${counting(`expression.test(${fold('message')})`)}`,
      },
    );
  }
}

function* firstSearches(source: Source, seed: number, folder: string): Iterable<Job> {
  const needles = {
    'a word': Buffer.from(wordsByFrequency(source)[40]),
    'a phrase': Buffer.from(cutNeedle(source, 16, seed)),
  };
  const importing = "const { findAll } = await import('boyer-moore-wasm');";
  const script = 'const result = findAll(haystack, needle);';
  const loop = `const result = [];
    for (let at = -1; (at = haystack.indexOf(needle, at + 1)) >= 0; ) result.push(at);`;
  const name = 'a `Buffer#indexOf` loop';
  for (const mebibytes of [1, 64] as const) {
    const path = writeInput(
      folder,
      `${mebibytes}`,
      fillWith(Buffer.alloc(mebibytes << 20), source),
    );
    for (const [label, needle] of Object.entries(needles)) {
      const before = `import { readFileSync } from 'node:fs';
        const haystack = readFileSync(${JSON.stringify(path)});
        // On some machines the first reading of fresh pages takes longer than either search.
        for (let at = 0; at < haystack.length; at += 4096) globalThis.touched = haystack[at];
        const needle = Buffer.from('${needle.toString('hex')}', 'hex');`;
      const theirs = { before, script: loop };
      const job = `the first \`findAll\`, ${label} in ${mebibytes} MiB`;
      const peer = { name, headline: `cold, ${mebibytes} MiB` } as const;
      yield inNewProcess(job, { before: before + importing, script }, peer, theirs);
      if (mebibytes === 1)
        yield inNewProcess(
          `the import and ${job}`,
          { before, script: importing + script },
          { name },
          theirs,
        );
    }
  }
}

function* firstPasses(path: string): Iterable<Job> {
  const passing = (imports: string, transform: string): Program => ({
    before: `import { readFileSync } from 'node:fs';
      import { Readable, Writable } from 'node:stream';
      import { pipeline } from 'node:stream/promises';
      import ${imports};
      const bytes = readFileSync(${JSON.stringify(path)});
      const chunks = [];
      for (let at = 0; at < bytes.length; at += 65536) chunks.push(bytes.subarray(at, at + 65536));`,
    script: `let result = 0;
      const sink = new Writable({ objectMode: true, write(piece, _, done) { result += piece.length; done(); } });
      await pipeline(Readable.from(chunks), ${transform}, sink);`,
  });
  const ours = "* as ours from 'boyer-moore-wasm/node'";
  yield inNewProcess(
    '`createReplaceStream` on 14 MB',
    passing(ours, "ours.createReplaceStream('http://', 'https://')"),
    { name: '`replacestream`' },
    passing("replacestream from 'replacestream'", "replacestream('http://', 'https://')"),
  );
  yield inNewProcess(
    '`createSplitStream` with `text` on 14 MB',
    passing(ours, "ours.createSplitStream('\\n', { text: true, dropEmptyLast: true })"),
    { name: '`split2`', headline: 'splitting, cold' },
    passing("split2 from 'split2'", 'split2()'),
  );
}
