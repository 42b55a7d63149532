// Splitting and replacing, on JSON log lines.

import { Transform, type TransformCallback } from 'node:stream';
import type { Build } from '../build.js';
import { replaceThroughString, secretMasker, showUntilStop, splitBuffer } from '../by-hand.js';
import type { Job, Peer } from '../job.js';
import { logLines } from '../logs.js';
import { replacestream, split2 } from '../peers.js';
import { digest, type Outcome, type Run, sumOf } from '../race.js';
import { fiftySecrets, STOPS, scanUntilStop, through, tokensOf, withoutStops } from '../streams.js';
import { cut, firstTexts, type Source, seededRandom, textOf, type Workload } from '../workload.js';

/** V8 takes some 100 MB to compile all of a stream's code. */
const STREAM_ROUNDS = 15;
/** Of a result of 13 MB, to check it. */
const SAMPLES = 1000;
/** Every fourth split into lines starts a collection. In shorter runs, it can fall to the same contender each time. */
const SPLITS_IN_RUN = 8;
const REPLACEMENTS = [
  ['a URL in each line', 'http://', 'https://'],
  ['a rare word', 'timeout', 'timed out'],
  ['every quote', '"', "'"],
];

export function* pieces(workload: Workload): Iterable<Job> {
  const text = logLines(workload.seed);
  const bytes = Buffer.from(text);
  yield* replacingStreams(cut(bytes, 64 * 1024));
  yield* splittingStreams(cut(bytes, 64 * 1024));
  yield* inSmallChunks(cut(bytes.subarray(0, bytes.indexOf('\n', 2e6) + 1), 128));
  yield splittingTokens(text);
  yield maskingSecrets(text, workload.seed);
  yield* firstTexts(workload, 1).map(stopSequences);
  yield* splittingInMemory(text, bytes);
  yield* replacingInMemory(text, bytes);
}

function replacingStream(
  maker: 'createReplaceStream' | 'ReplaceStream',
  [label, needle, replacement]: string[],
  chunks: Buffer[],
): Job {
  const open = (build: Build): unknown =>
    maker === 'ReplaceStream'
      ? new build.ReplaceStream(needle, replacement)
      : build.createReplaceStream(needle, replacement);
  return {
    name: `\`${maker}\`, ${label}`,
    ours:
      (build: Build): Run =>
      () =>
        through(chunks, open(build)),
    peers: (): Peer[] => [
      { name: '`replacestream`', run: () => through(chunks, replacestream(needle, replacement)) },
    ],
  };
}

function* replacingStreams(chunks: Buffer[]): Iterable<Job> {
  for (const replacement of REPLACEMENTS.slice(0, 2))
    for (const maker of ['createReplaceStream', 'ReplaceStream'] as const)
      yield { ...replacingStream(maker, replacement, chunks), rounds: STREAM_ROUNDS };
}

function* splittingStreams(chunks: Buffer[]): Iterable<Job> {
  const options = { dropEmptyLast: true };
  const countRecords = (transform: unknown): Promise<number> => through(chunks, transform, () => 1);
  const splitting = (name: string, pass: (build: Build) => Promise<number>): Job => ({
    name,
    rounds: STREAM_ROUNDS,
    ours: (build: Build): Run => pass.bind(undefined, build),
    peers: (): Peer[] => [{ name: '`split2`', run: () => countRecords(split2()) }],
  });
  yield splitting('`createSplitStream` of lines, with `text`', (build: Build) =>
    countRecords(build.createSplitStream('\n', { ...options, text: true })),
  );
  yield splitting('`createSplitStream` of lines, as `Buffer`s', (build: Build) =>
    countRecords(build.createSplitStream('\n', options)),
  );
  yield splitting('`SplitStream` of lines, in batches', (build: Build) =>
    through(chunks, new build.SplitStream('\n', { ...options, batch: true })),
  );
  yield splitting('`SplitStream` of lines, one at a time', (build: Build) =>
    countRecords(new build.SplitStream('\n', options)),
  );
}

function* inSmallChunks(chunks: Buffer[]): Iterable<Job> {
  const replacing = replacingStream('createReplaceStream', REPLACEMENTS[0], chunks);
  yield { ...replacing, name: `${replacing.name}, chunks of 128 bytes` };
  const lines = { text: true, dropEmptyLast: true } as const;
  yield {
    name: '`createSplitStream` of lines, with `text`, chunks of 128 bytes',
    ours:
      (build: Build): Run =>
      () =>
        through(chunks, build.createSplitStream('\n', lines)),
    peers: (): Peer[] => [{ name: '`split2`', run: () => through(chunks, split2()) }],
  };
  // Both read the same kind of source, as they would a response's body.
  const openBody = (): ReadableStream<Buffer> => {
    const source = chunks.values();
    return new ReadableStream({
      pull(controller: ReadableStreamDefaultController<Buffer>): void {
        const { done, value } = source.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
    });
  };
  const sumOfChunks = async <Chunk>(
    stream: ReadableStream<Chunk>,
    measure: (chunk: Chunk) => number,
  ): Promise<number> => {
    let sum = 0;
    for (
      let reader = stream.getReader(), read = await reader.read();
      !read.done;
      read = await reader.read()
    )
      sum += measure(read.value);
    return sum;
  };
  yield {
    name: '`Splitter` of lines, on a web stream with chunks of 128 bytes',
    ours:
      ({ Splitter }: Build): Run =>
      () => {
        const splitter = new Splitter('\n', lines);
        return sumOfChunks(openBody(), (chunk: Buffer): number => splitter.push(chunk).length);
      },
    peers: ({ SplitStream }: Build): Peer[] => [
      {
        name: 'our `SplitStream`, in batches',
        run: () =>
          sumOfChunks(
            openBody().pipeThrough(new SplitStream('\n', { ...lines, batch: true })),
            ({ length }: string[]): number => length,
          ),
      },
    ],
  };
}

function splittingTokens(log: string): Job {
  const tokens = log.slice(0, 1e6).match(/.{1,16}/gs) as string[];
  const byHand = (): number => {
    let rest = '';
    return sumOf(tokens, (token: string): number => {
      const lines = (rest + token).split('\n');
      rest = lines.pop() as string;
      return lines.length;
    });
  };
  return {
    name: '`Splitter` of lines, in strings of 16 characters',
    ours:
      ({ Splitter }: Build): Run =>
      () => {
        const splitter = new Splitter('\n', { text: true });
        return sumOf(tokens, (token: string): number => splitter.push(token).length);
      },
    peers: (): Peer[] => [{ name: '`String#split`', run: byHand }],
  };
}

function maskingSecrets(log: string, seed: number): Job {
  const secrets = fiftySecrets(seed);
  const random = seededRandom(seed);
  const text = log
    .slice(0, 4e6)
    .replaceAll('"error"', (): string => secrets[random(secrets.length)]);
  const chunks = cut(Buffer.from(text), 80);
  const byHand = (mask: (chunk?: Buffer) => Buffer): Transform =>
    new Transform({
      transform: (chunk: Buffer, _: string, done: TransformCallback): void =>
        done(null, mask(chunk)),
      flush: (done: TransformCallback): void => done(null, mask()),
    });
  return {
    name: '`createReplaceStream`, 50 secrets, chunks of 80 bytes',
    ours({ compileSet, createReplaceStream }: Build): Run {
      const set = compileSet(secrets);
      return () => through(chunks, createReplaceStream(set, '***'));
    },
    peers: (): Peer[] => [
      {
        name: 'a `Transform` with a `RegExp`',
        run: () => through(chunks, byHand(secretMasker(secrets))),
      },
    ],
  };
}

function stopSequences(source: Source): Job {
  const tokens = tokensOf(withoutStops(textOf(source, 400_000)));
  return {
    name: '`Scanner` with `text`, 4 stop sequences, tokens of about 4 characters',
    calls: tokens.length,
    ours: (build: Build): Run => scanUntilStop(build, tokens),
    peers: (): Peer[] => [
      {
        name: '`indexOf` and `endsWith`',
        run: () => showUntilStop(tokens, STOPS),
      },
    ],
  };
}

function* splittingInMemory(text: string, bytes: Buffer): Iterable<Job> {
  for (const [label, needle] of Object.entries({ lines: '\n', 'a rare word': 'timeout' })) {
    yield {
      name: `\`split\` of a string at ${label}`,
      ours: ({ split }: Build): Run => meanOfSplits(() => split(text, needle)),
      peers: (): Peer[] => [
        { name: '`String#split`', run: meanOfSplits(() => text.split(needle)) },
      ],
    };
    yield {
      name: `\`split\` of bytes at ${label}`,
      ours:
        ({ split }: Build): Run =>
        () =>
          split(bytes, needle).length,
      peers: (): Peer[] => [
        {
          name: '`indexOf` and `subarray`',
          run: () => splitBuffer(bytes, Buffer.from(needle)).length,
        },
      ],
    };
  }
}

function meanOfSplits(split: () => string[]): Run {
  return (): Outcome => {
    const start = performance.now();
    let count = 0;
    for (let round = 0; round < SPLITS_IN_RUN; round++) count += split().length;
    const seconds = (performance.now() - start) / 1000;
    return { result: count / SPLITS_IN_RUN, seconds: seconds / SPLITS_IN_RUN };
  };
}

function* replacingInMemory(text: string, bytes: Buffer): Iterable<Job> {
  const replacing = (
    label: string,
    needle: string,
    replacement: string,
    isComputed: boolean,
  ): Job[] => {
    const given = (): string => replacement;
    return [
      {
        name: `\`replaceAll\` in a string, ${label}`,
        ours:
          ({ replaceAll }: Build): Run =>
          () =>
            digest(replaceAll(text, needle, isComputed ? given : replacement), SAMPLES),
        peers: (): Peer[] => [
          {
            name: '`String#replaceAll`',
            run: () =>
              digest(
                isComputed ? text.replaceAll(needle, given) : text.replaceAll(needle, replacement),
                SAMPLES,
              ),
          },
        ],
      },
      {
        name: `\`replaceAll\` in bytes, ${label}`,
        ours:
          ({ replaceAll }: Build): Run =>
          () =>
            digest(replaceAll(bytes, needle, isComputed ? given : replacement), SAMPLES),
        peers: (): Peer[] => [
          {
            name: 'the same through a string',
            run: () => digest(replaceThroughString(bytes, needle, replacement), SAMPLES),
          },
        ],
      },
    ];
  };
  for (const [label, needle, replacement] of REPLACEMENTS)
    yield* replacing(label, needle, replacement, false);
  const [label, url, secureUrl] = REPLACEMENTS[0];
  yield* replacing(`${label}, by a function`, url, secureUrl, true);
}
