// One needle in a stream, against `streamsearch`. The ladder has the small chunks of an upload.

import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { Readable, Writable } from 'node:stream';
import type { Build } from '../build.js';
import type { Job, Peer } from '../job.js';
import { countWith, type StreamSearchClass, TheirStreamSearch } from '../peers.js';
import { type Run, sumOf } from '../race.js';
import { randomBytes } from '../sources.js';
import { BOUNDARIES } from '../streams.js';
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

export function* streams(workload: Workload): Iterable<Job> {
  for (const size of CHUNK_SIZES) yield* scanning(workload, size);
  yield* throughBusboy();
}

function* scanning({ sources, seed }: Workload, chunkSize: number): Iterable<Job> {
  const haystack = Buffer.alloc(HAYSTACK_SIZE);
  const chunks = cut(haystack, chunkSize);
  for (const source of sources) {
    fillWith(haystack, source);
    for (const length of NEEDLE_LENGTHS) {
      const needle = cutNeedle(source, length, seed);
      const cell = {
        name: source.name,
        column: `${length}`,
        bytes: HAYSTACK_SIZE,
        rounds: 5,
        peers: (): Peer[] => [
          { name: '`streamsearch`', run: () => countWith(TheirStreamSearch, chunks, needle) },
        ],
      };
      yield {
        ...cell,
        series: `\`Scanner\`, chunks of ${chunkSize / 1024} KiB`,
        ours:
          ({ Scanner }: Build): Run =>
          (): number => {
            const scanner = new Scanner(needle, { overlapping: false });
            return sumOf(chunks, (chunk: Buffer): number => scanner.push(chunk).length);
          },
      };
      if (source === sources[0])
        yield {
          ...cell,
          series: `our \`streamsearch\` class, chunks of ${chunkSize / 1024} KiB`,
          ours:
            ({ StreamSearch }: Build): Run =>
            () =>
              countWith(StreamSearch, chunks, needle),
        };
    }
  }
}

function* throughBusboy(): Iterable<Job> {
  const file = fillWith(Buffer.alloc(HAYSTACK_SIZE), randomBytes());
  for (const boundary of BOUNDARIES) {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n`;
    const body = Buffer.concat([Buffer.from(head), file, Buffer.from(`\r\n--${boundary}--\r\n`)]);
    for (const size of CHUNK_SIZES) {
      const chunks = cut(body, size);
      const uploading = (Class: StreamSearchClass): Run =>
        upload.bind(undefined, loadBusboy(Class), boundary, chunks);
      yield {
        series: 'an upload through busboy',
        name: `a boundary of ${boundary.length} bytes`,
        column: `chunks of ${size / 1024} KiB`,
        bytes: body.length,
        expected: (): number => file.length,
        ours: ({ StreamSearch }: Build): Run => uploading(StreamSearch),
        peers: (): Peer[] => [{ name: '`streamsearch`', run: uploading(TheirStreamSearch) }],
      };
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
