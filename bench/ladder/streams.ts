// The ladder's rows for streams. Each rung is a size of chunk.

import type { Build } from '../build.js';
import { secretMasker, showUntilStop } from '../by-hand.js';
import type { Job, Peer } from '../job.js';
import { type StreamSearchClass, TheirStreamSearch } from '../peers.js';
import { type Run, sumOf } from '../race.js';
import { randomBytes } from '../sources.js';
import {
  BOUNDARIES,
  fiftySecrets,
  STOPS,
  scanUntilStop,
  scatter,
  withoutStops,
} from '../streams.js';
import { cut, fillWith, type Source, textOf } from '../workload.js';
import { BY_HAND, cutIntoStrings, RUNG_INPUT_SIZE, RUNGS, sizeLabel } from './rungs.js';

/** A network's packets lie between two of the rungs. */
const CHUNK_SIZES = [...RUNGS, 256].sort((a: number, b: number): number => a - b);
const PARTS_PER_UPLOAD = 8;
const BYTES_PER_SECRET = 8192;

interface Upload {
  readonly needle: Buffer;
  readonly chunks: readonly Buffer[];
}

/** Opens a stream, and gives the function that takes a chunk and counts its matches. */
type OpenStream = (needle: Buffer) => (chunk: Buffer) => number;

export function* streamRungs(source: Source, seed: number): Iterable<Job> {
  const noise = randomBytes();
  const bodies = BOUNDARIES.map((boundary: string): [Buffer, Buffer] => {
    const needle = Buffer.from(`\r\n--${boundary}`);
    const body = fillWith(Buffer.alloc(RUNG_INPUT_SIZE), noise);
    return [needle, scatter([needle], PARTS_PER_UPLOAD, body, seed)];
  });
  const secrets = fiftySecrets(seed);
  const withSecrets = scatter(
    secrets.map((secret: string): Buffer => Buffer.from(secret)),
    RUNG_INPUT_SIZE / BYTES_PER_SECRET,
    fillWith(Buffer.alloc(RUNG_INPUT_SIZE), source),
    seed,
  );
  const answer = Buffer.from(withoutStops(textOf(source, RUNG_INPUT_SIZE)));
  for (const size of CHUNK_SIZES) {
    const uploads = bodies.map(
      ([needle, body]: [Buffer, Buffer]): Upload => ({ needle, chunks: cut(body, size) }),
    );
    const jobs = [
      ...uploading('one upload', uploads.slice(0, 1)),
      ...uploading('two uploads in turns', uploads),
      masking(secrets, cut(withSecrets, size)),
      stopping(cutIntoStrings(answer, size)),
    ];
    for (const job of jobs) yield { ...job, series: 'streams', column: sizeLabel(size) };
  }
}

function uploading(label: string, uploads: readonly Upload[]): Job[] {
  const { length } = uploads[0].chunks;
  const inTurns = (open: OpenStream) => (): number => {
    const pushes = uploads.map(({ needle }: Upload) => open(needle));
    let count = 0;
    for (let index = 0; index < length; index++)
      for (let turn = 0; turn < pushes.length; turn++)
        count += pushes[turn](uploads[turn].chunks[index]);
    return count;
  };
  const shared = {
    calls: length * uploads.length,
    peers: (): Peer[] => [{ name: '`streamsearch`', run: inTurns(byClass(TheirStreamSearch)) }],
  };
  return [
    {
      ...shared,
      name: `a \`Scanner\`, ${label}`,
      ours: (build: Build): Run => inTurns(byScanner(build)),
    },
    {
      ...shared,
      name: `our \`streamsearch\` class, ${label}`,
      ours: (build: Build): Run => inTurns(byClass(build.StreamSearch)),
    },
  ];
}

function byScanner({ Scanner }: Build): OpenStream {
  return (needle: Buffer) => {
    const scanner = new Scanner(needle, { overlapping: false });
    return (chunk: Buffer): number => scanner.push(chunk).length;
  };
}

function byClass(StreamSearch: StreamSearchClass): OpenStream {
  return (needle: Buffer) => {
    const search = new StreamSearch(needle, (): void => {});
    return (chunk: Buffer): number => {
      const before = search.matches;
      search.push(chunk);
      return search.matches - before;
    };
  };
}

function masking(secrets: string[], chunks: readonly Buffer[]): Job {
  const byHand = (): number => {
    const mask = secretMasker(secrets);
    return sumOf(chunks, (chunk: Buffer): number => mask(chunk).length) + mask().length;
  };
  return {
    name: 'a `Replacer`, 50 secrets',
    calls: chunks.length,
    ours({ compileSet, Replacer }: Build): Run {
      const set = compileSet(secrets);
      return (): number => {
        const replacer = new Replacer(set, '***');
        const pushed = sumOf(chunks, (chunk: Buffer): number => replacer.push(chunk).length);
        return pushed + replacer.end().length;
      };
    },
    peers: (): Peer[] => [{ name: BY_HAND, run: byHand }],
  };
}

function stopping(chunks: readonly string[]): Job {
  return {
    name: 'a `Scanner` with `text`, 4 stop sequences',
    calls: chunks.length,
    ours: (build: Build): Run => scanUntilStop(build, chunks),
    peers: (): Peer[] => [{ name: BY_HAND, run: (): number => showUntilStop(chunks, STOPS) }],
  };
}
