// The main workload: list every match, for each source and needle length.

import type { Build } from '../build.js';
import { indexOfLoop } from '../by-hand.js';
import type { Job, Peer } from '../job.js';
import { countWith, loadStringZilla, TheirStreamSearch } from '../peers.js';
import { checksum, type Run } from '../race.js';
import {
  cutNeedle,
  fillWith,
  HAYSTACK_SIZE,
  NEEDLE_LENGTHS,
  type Source,
  type Workload,
  wordsByFrequency,
} from '../workload.js';

/** The series, one for each way to list. */
export const LISTERS = {
  copied: '`findAll` on a `Buffer`',
  inPlace: '`findAll` on `allocate`d bytes',
  portable: "`engine: 'js'`",
} as const;

export function* buffers({ sources, seed }: Workload): Iterable<Job> {
  const stringzilla = loadStringZilla();
  const haystack = Buffer.alloc(HAYSTACK_SIZE);
  const allocated = new Map<Build, Uint8Array>();
  /** The haystack, in the build's own memory. */
  const inPlace = (build: Build): Uint8Array => {
    const bytes = allocated.get(build) ?? build.allocate(HAYSTACK_SIZE);
    allocated.set(build, bytes);
    bytes.set(haystack);
    return bytes;
  };
  for (const source of sources) {
    fillWith(haystack, source);
    for (const length of NEEDLE_LENGTHS) {
      const needle = Buffer.from(cutNeedle(source, length, seed));
      const all = indexOfLoop(haystack, needle);
      const cell = {
        name: source.name,
        column: `${length}`,
        bytes: HAYSTACK_SIZE,
        expected: (): number => checksum(all),
      };
      yield {
        ...cell,
        series: LISTERS.copied,
        ours:
          (build: Build): Run =>
          () =>
            checksum(build.findAll(haystack, needle)),
        peers: (): Peer[] => [
          {
            name: 'a `Buffer#indexOf` loop',
            run: () => checksum(indexOfLoop(haystack, needle)),
          },
        ],
      };
      yield {
        ...cell,
        series: LISTERS.inPlace,
        ours(build: Build): Run {
          const bytes = inPlace(build);
          return () => checksum(build.findAll(bytes, needle));
        },
        peers(): Peer[] {
          if (!stringzilla) return [];
          const run = (): number => Number(stringzilla.count(haystack, needle, true));
          return [{ name: '`stringzilla`', run, expected: all.length }];
        },
      };
      yield {
        ...cell,
        series: LISTERS.portable,
        rounds: 5,
        ours:
          (build: Build): Run =>
          () =>
            checksum(build.findAll(haystack, needle, { engine: 'js' })),
        peers: (): Peer[] => [
          {
            name: '`streamsearch`',
            run: () => countWith(TheirStreamSearch, [haystack], needle),
            expected: indexOfLoop(haystack, needle, length).length,
          },
        ],
      };
    }
  }
  yield startingOnPage(fillWith(haystack, sources[0]), sources[0]);
  yield readingEveryByte(haystack.fill(0), inPlace);
}

/** A copy's speed depends on where its source starts in a page. Node's large buffers start just after one, and this on it. */
function startingOnPage(haystack: Buffer, source: Source): Job {
  // Common bytes in an order that is rare. A rare byte would be left to `memchr`, which needs no copy.
  const needle = Buffer.from(wordsByFrequency(source).slice(0, 3).join(''));
  const pages = Math.ceil(haystack.length / 65536);
  const bytes = new Uint8Array(
    new WebAssembly.Memory({ initial: pages }).buffer,
    0,
    haystack.length,
  );
  bytes.set(haystack);
  return {
    name: "`findAll` on an array that starts on a page: another module's memory",
    bytes: bytes.length,
    expected: (): number => checksum(indexOfLoop(haystack, needle)),
    ours:
      ({ findAll }: Build): Run =>
      () =>
        checksum(findAll(bytes, needle)),
    peers: ({ findAll }: Build): Peer[] => [
      { name: 'ours on a `Buffer`', run: () => checksum(findAll(haystack, needle)) },
    ],
  };
}

/** The limits of the machine. */
function readingEveryByte(zeros: Buffer, inPlace: (build: Build) => Uint8Array): Job {
  const window = Buffer.alloc(256 * 1024);
  const copy = (): number => {
    let copied = 0;
    while (copied < zeros.length) copied += zeros.copy(window, 0, copied);
    return copied;
  };
  return {
    name: 'a plain scan in WebAssembly',
    bytes: zeros.length,
    expected: (): number => 0,
    ours(build: Build): Run {
      const bytes = inPlace(build);
      return () => build.count(bytes, 1);
    },
    peers: (): Peer[] => [
      { name: 'a plain copy through a window', run: copy, expected: zeros.length },
      { name: '`memchr`', run: () => zeros.indexOf(1), expected: -1 },
    ],
  };
}
