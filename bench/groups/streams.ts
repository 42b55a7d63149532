import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { Readable, Writable } from 'node:stream';
import { Scanner } from 'boyer-moore-wasm/stream';
import StreamSearch from 'boyer-moore-wasm/streamsearch';
import { BOUNDARIES } from '../jobs/one-needle.js';
import { countWith, type StreamSearchClass, TheirStreamSearch } from '../peers.js';
import { geometricMean, race, raceAlike } from '../race.js';
import {
  compared,
  gigabytesPerSecond,
  printHeader,
  printRow,
  printSummary,
  times,
} from '../report.js';
import { randomBytes } from '../sources.js';
import {
  cut,
  cutNeedle,
  fillWith,
  HAYSTACK_SIZE,
  NEEDLE_LENGTHS,
  type Workload,
} from '../workload.js';

const CHUNK_SIZES = [64 * 1024, 1024];

type Busboy = (config: { headers: Record<string, string> }) => Writable;

export async function streams(workload: Workload): Promise<void> {
  for (const size of CHUNK_SIZES) await scanner(workload, size);
  await multipart();
}

async function scanner({ sources, seed }: Workload, chunkSize: number): Promise<void> {
  const haystack = Buffer.alloc(HAYSTACK_SIZE);
  const chunks = cut(haystack, chunkSize);
  const ratios: number[] = [];
  const speeds: number[] = [];
  printHeader(
    `Scanner over streamsearch, ${chunkSize / 1024} KiB chunks`,
    ...NEEDLE_LENGTHS.map(String),
  );
  for (const source of sources) {
    fillWith(haystack, source);
    for (const length of NEEDLE_LENGTHS) {
      const needle = cutNeedle(source, length, seed);
      const scan = (): number => {
        const search = new Scanner(needle, { overlapping: false });
        return chunks.reduce(
          (count: number, chunk: Buffer) => count + search.push(chunk).length,
          0,
        );
      };
      const { ours, theirs } = await raceAlike(
        { theirs: () => countWith(TheirStreamSearch, chunks, needle), ours: scan },
        3,
      );
      ratios.push(theirs / ours);
      speeds.push(gigabytesPerSecond(HAYSTACK_SIZE, ours));
    }
    printRow(source.name, ...ratios.slice(-NEEDLE_LENGTHS.length).map(times));
  }
  printSummary(`Scanner (${geometricMean(speeds).toFixed(1)} GB/s) over streamsearch`, ratios);
}

async function multipart(): Promise<void> {
  const file = fillWith(Buffer.alloc(HAYSTACK_SIZE), randomBytes());
  const [ourBusboy, theirBusboy] = [StreamSearch, TheirStreamSearch].map(loadBusboy);
  printHeader(
    'an upload of random bytes, GB/s',
    'boundary',
    'chunks',
    'our class',
    'streamsearch',
    'ratio',
  );
  for (const boundary of BOUNDARIES) {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n`;
    const body = Buffer.concat([Buffer.from(head), file, Buffer.from(`\r\n--${boundary}--\r\n`)]);
    const needle = Buffer.from(`\r\n--${boundary}`);
    for (const size of CHUNK_SIZES) {
      const chunks = cut(body, size);
      const search = (Class: StreamSearchClass) => ({
        run: () => countWith(Class, chunks, needle),
        expected: 1,
      });
      const parse = (busboy: Busboy) => ({
        run: () => upload(busboy, boundary, chunks),
        expected: file.length,
      });
      const jobs = {
        'the class alone': await race(
          { ours: search(StreamSearch), theirs: search(TheirStreamSearch) },
          9,
        ),
        'through busboy': await race({ ours: parse(ourBusboy), theirs: parse(theirBusboy) }, 9),
      };
      for (const [job, { ours, theirs }] of Object.entries(jobs)) {
        printRow(
          job,
          `${boundary.length} bytes`,
          `${size / 1024} KiB`,
          ...compared(body.length, ours, theirs),
        );
      }
    }
  }
}

/** A fresh copy of busboy that uses the given class. */
function loadBusboy(Class: StreamSearchClass): Busboy {
  const require = createRequire(import.meta.url);
  for (const path of Object.keys(require.cache))
    if (path.includes('busboy')) delete require.cache[path];
  Object.assign(require.cache[require.resolve('streamsearch')] ?? {}, { exports: Class });
  return require('busboy');
}

/** Gives the size of the file that came out. */
async function upload(busboy: Busboy, boundary: string, chunks: Buffer[]): Promise<number> {
  const parser = busboy({
    headers: { 'content-type': `multipart/form-data; boundary=${boundary}` },
  });
  let received = 0;
  parser.on('file', (_: string, file: Readable) =>
    file.on('data', (data: Buffer) => (received += data.length)),
  );
  for (const chunk of chunks) if (!parser.write(chunk)) await once(parser, 'drain');
  await once(parser.end(), 'close');
  return received;
}
