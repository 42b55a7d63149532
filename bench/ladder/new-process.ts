// The ladder's rows for the first work of a new process. Each is timed after the import, and with it.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import type { Build } from '../build.js';
import { writeInput } from '../input-file.js';
import type { Job, Peer } from '../job.js';
import { logLines } from '../logs.js';
import { ROOT, timeInNewProcess } from '../process.js';
import type { Run } from '../race.js';
import { pickWords } from '../sets/cases.js';
import { randomBytes } from '../sources.js';
import { BOUNDARIES, fiftySecrets, STOPS, scatter, tokensOf, withoutStops } from '../streams.js';
import { cutNeedle, fillWith, type Source, textOf, wordsByFrequency } from '../workload.js';

/** That of the log, which the other inputs match. */
const INPUT_SIZE = 13_000_000;
const [MAIN, BYTES, SET, STREAM, NODE] = ['', '/bytes', '/set', '/stream', '/node'].map(
  (entry: string): string => `boyer-moore-wasm${entry}`,
);

/** The script has the exports of all that it `imports` as `library`. */
interface Way {
  readonly imports?: readonly string[];
  readonly script: string;
}

interface Row {
  readonly name: string;
  /** Puts the input into memory. It is never timed. */
  readonly before: string;
  readonly ours: Way;
  readonly theirs: Way & { readonly name: string };
}

export function* newProcesses(
  source: Source,
  messages: string[],
  seed: number,
  folder: string,
): Iterable<Job> {
  const byHand = readFileSync(join(ROOT, 'bench/by-hand.ts'), 'utf8');
  const byHandPath = writeInput(
    folder,
    'by-hand.mjs',
    transformSync(byHand, { loader: 'ts' }).code,
  );
  // What is written by hand is part of the program, so its import is never timed.
  const prelude = `import { createReadStream, readFileSync } from 'node:fs';
    import { createRequire } from 'node:module';
    import * as byHand from ${JSON.stringify(pathToFileURL(byHandPath))};
    const require = createRequire(import.meta.url);`;
  for (const { name, before, ours, theirs } of [
    ...stringRows(source, messages, seed, folder),
    ...bufferRows(source, seed, folder),
    ...streamRows(seed, folder),
  ])
    for (const countsImport of [false, true]) {
      const runIn = (cwd: string, { imports = [], script }: Way, bytes: string = BYTES): Run => {
        const entries = imports.map((entry: string): string => (entry === BYTES ? bytes : entry));
        const load = `const library = { ${entries.map(loadExports)} };`;
        const program = countsImport
          ? { before: prelude + before, script: load + script }
          : { before: prelude + before + load, script };
        return () => timeInNewProcess(cwd, program);
      };
      yield {
        series: 'a new process',
        name,
        column: countsImport ? 'with the import' : 'after the import',
        ours: (build: Build): Run => runIn(build.folder, ours, build.coreName),
        peers: (): Peer[] => [{ name: theirs.name, run: runIn(ROOT, theirs) }],
      };
    }
}

/** The peers are CommonJS, which `require` loads several milliseconds sooner than `import` does. */
function loadExports(entry: string): string {
  return entry.startsWith(MAIN) ? `...(await import('${entry}'))` : `default: require('${entry}')`;
}

/** Declares each of the values as a constant. */
function loadValues(folder: string, name: string, values: object): string {
  const path = writeInput(folder, name, JSON.stringify(values));
  return `const { ${Object.keys(values)} } = JSON.parse(readFileSync(${JSON.stringify(path)}, 'utf8'));`;
}

/** Declares the file's `path`, its `bytes`, and those as `chunks` of 64 KiB. */
function loadBytes(path: string): string {
  return `const path = ${JSON.stringify(path)}, bytes = readFileSync(path), chunks = [];
    // On some machines the first reading of fresh pages takes longer than either search.
    for (let at = 0; at < bytes.length; at += 4096) globalThis.touched = bytes[at];
    for (let at = 0; at < bytes.length; at += 65536) chunks.push(bytes.subarray(at, at + 65536));`;
}

function* stringRows(
  source: Source,
  messages: string[],
  seed: number,
  folder: string,
): Iterable<Row> {
  const imports = [SET];
  const counting = (test: string): string => `let result = 0;
    for (const message of messages) if (${test}) result++;`;
  const before = loadValues(folder, 'messages', { words: pickWords(source, 50, seed), messages });
  for (const isLoose of [false, true]) {
    const fold = (text: string): string =>
      isLoose ? `byHand.withoutCaseOrAccents(${text})` : text;
    yield {
      name: `compiling 50 words, and \`includes\` on 2,000 messages${isLoose ? ', ignoring case and accents' : ''}`,
      before,
      ours: {
        imports,
        script: `const set = library.compileSet(words, { ignoreCase: ${isLoose}, ignoreAccents: ${isLoose} });
          ${counting('set.includes(message)')}`,
      },
      theirs: {
        name: 'a `RegExp`',
        script: `const expression = new RegExp(${fold("words.join('|')")});
          ${counting(`expression.test(${fold('message')})`)}`,
      },
    };
  }
  // Reading a character makes the host join a string that it has kept in pieces.
  const replacing = (call: string): string =>
    `const replaced = ${call}, result = replaced.length + replaced.charCodeAt(0);`;
  const text = textOf(source, INPUT_SIZE);
  yield {
    name: '`replaceAll` of 100 words in a string of 13 MB',
    before: loadValues(folder, 'text', { words: pickWords(source, 100, seed), text }),
    ours: { imports, script: replacing("library.compileSet(words).replaceAll(text, '***')") },
    theirs: {
      name: 'a `RegExp`',
      script: replacing("text.replace(byHand.alternation(words, 'g'), '***')"),
    },
  };
  const tokens = tokensOf(withoutStops(text.slice(0, 10_000))).slice(0, 1000);
  yield {
    name: 'a `Scanner` with 4 stop sequences in 1,000 tokens',
    before: loadValues(folder, 'tokens', { stops: STOPS, tokens }),
    ours: {
      imports: [SET, STREAM],
      script: `const scanner = new library.Scanner(library.compileSet(stops), { text: true });
        const result = tokens.map((token) => (scanner.push(token), scanner.decided));`,
    },
    theirs: {
      name: '`indexOf` and `endsWith`',
      script: 'const result = byHand.showUntilStop(tokens, stops);',
    },
  };
}

function* bufferRows(source: Source, seed: number, folder: string): Iterable<Row> {
  const needles = {
    'a word': Buffer.from(wordsByFrequency(source)[40]),
    'a phrase': Buffer.from(cutNeedle(source, 16, seed)),
  };
  for (const mebibytes of [1, 64]) {
    const path = writeInput(
      folder,
      `${mebibytes}`,
      fillWith(Buffer.alloc(mebibytes << 20), source),
    );
    for (const [label, needle] of Object.entries(needles))
      for (const entry of mebibytes === 1 ? [MAIN, BYTES] : [MAIN])
        yield {
          name: `the first \`findAll\`${entry === BYTES ? ' from `/bytes`' : ''}, ${label} in ${mebibytes} MiB`,
          before: `${loadBytes(path)} const needle = Buffer.from('${needle.toString('hex')}', 'hex');`,
          ours: { imports: [entry], script: 'const result = library.findAll(bytes, needle);' },
          theirs: {
            name: 'a `Buffer#indexOf` loop',
            script: 'const result = byHand.indexOfLoop(bytes, needle);',
          },
        };
  }
}

function* streamRows(seed: number, folder: string): Iterable<Row> {
  const boundary = `\r\n--${BOUNDARIES[0]}`;
  const noise = fillWith(Buffer.alloc(INPUT_SIZE), randomBytes());
  const upload = writeInput(folder, 'upload', scatter([Buffer.from(boundary)], 8, noise, seed));
  yield {
    name: 'a `Scanner` on an upload of 13 MB',
    before: loadBytes(upload) + loadValues(folder, 'boundary', { boundary }),
    ours: {
      imports: [STREAM],
      script: `const scanner = new library.Scanner(boundary);
        const result = chunks.map((chunk) => scanner.push(chunk).length);`,
    },
    theirs: {
      name: '`streamsearch`',
      imports: ['streamsearch'],
      script: `const search = new library.default(boundary, () => {});
        for (const chunk of chunks) search.push(chunk);
        const result = search.matches;`,
    },
  };

  const log = Buffer.from(logLines(seed));
  const before = `import { createInterface } from 'node:readline';
    import { Readable, Writable } from 'node:stream';
    import { pipeline } from 'node:stream/promises';
    ${loadBytes(writeInput(folder, 'log', log))}`;
  const passing = (transform: string): string => `let result = 0;
    const sink = new Writable({ objectMode: true, write(piece, _, done) { result += piece.length; done(); } });
    await pipeline(Readable.from(chunks), library.${transform}, sink);`;
  yield {
    name: '`createReplaceStream` on 13 MB',
    before,
    ours: { imports: [NODE], script: passing("createReplaceStream('http://', 'https://')") },
    theirs: {
      name: '`replacestream`',
      imports: ['replacestream'],
      script: passing("default('http://', 'https://')"),
    },
  };
  yield {
    name: '`createSplitStream` with `text` on 13 MB',
    before,
    ours: {
      imports: [NODE],
      script: passing("createSplitStream('\\n', { text: true, dropEmptyLast: true })"),
    },
    theirs: { name: '`split2`', imports: ['split2'], script: passing('default()') },
  };
  yield {
    name: '`searchFileLines` of a rare word in 13 MB',
    before,
    ours: {
      imports: [NODE],
      script: `let result = 0;
        for await (const { text } of library.searchFileLines(path, 'timeout')) result += text.length;`,
    },
    theirs: {
      name: '`readline` and `includes`',
      script: `let result = 0;
        for await (const text of createInterface({ input: createReadStream(path), crlfDelay: Infinity }))
          if (text.includes('timeout')) result += text.length;`,
    },
  };

  const secrets = fiftySecrets(seed);
  const leaky = scatter(
    secrets.map((secret: string): Buffer => Buffer.from(secret)),
    1000,
    log,
    seed,
  );
  yield {
    name: 'a `Replacer` with 50 secrets on 13 MB',
    before:
      loadBytes(writeInput(folder, 'leaky', leaky)) + loadValues(folder, 'secrets', { secrets }),
    ours: {
      imports: [SET, STREAM],
      script: `const replacer = new library.Replacer(library.compileSet(secrets), '***');
        const result = [...chunks.map((chunk) => replacer.push(chunk).length), replacer.end().length];`,
    },
    theirs: {
      name: 'a `RegExp`',
      script: `const mask = byHand.secretMasker(secrets);
        const result = [...chunks.map((chunk) => mask(chunk).length), mask().length];`,
    },
  };
}
