import { createRequire } from 'node:module';
import { OffsetList } from '../src/engine/offset-list.js';
import { Tally } from '../src/engine/tally.js';
import { sharedWorkspace } from '../src/engine/wasm/memories.js';
import { Probes } from '../src/engine/wasm/probes.js';
import { Pattern } from '../src/pattern/pattern.js';

export type StreamSearchClass = new (
  needle: Buffer | string,
  callback: (isMatch: boolean) => void,
) => { push(chunk: Buffer): unknown; matches: number };

interface StringZilla {
  count(haystack: Buffer, needle: Buffer, overlap: boolean): bigint;
}

export const TheirStreamSearch: StreamSearchClass = createRequire(import.meta.url)('streamsearch');

/** A native build, so it is no dependency of the project. */
export async function loadStringZilla(): Promise<StringZilla | undefined> {
  const name = 'stringzilla';
  try {
    return (await import(name)).default;
  } catch {
    console.log('stringzilla is absent. To race it too: npm install --no-save stringzilla@4');
    return undefined;
  }
}

/** Counts matches that do not overlap, which is all that the class can find. */
export function countWith(
  StreamSearch: StreamSearchClass,
  chunks: Buffer[],
  needle: Uint8Array,
): number {
  const search = new StreamSearch(Buffer.from(needle), (): void => {});
  for (const chunk of chunks) search.push(chunk);
  return search.matches;
}

const WINDOW = 128 * 1024;

/** Our kernel with no probes and no leaps: plain Boyer–Moore in WebAssembly. */
export function findAllWithoutSkipLoop(haystack: Uint8Array, needle: Uint8Array): Float64Array {
  const pattern = new Pattern(needle, 1);
  const probes = new Probes(pattern, []);
  const offsets = new OffsetList();
  const tally = new Tally(1, true, Infinity, offsets);
  const workspace = sharedWorkspace(pattern, WINDOW + 2 * 4096);
  if (workspace === undefined) throw new Error('WebAssembly is not available');
  workspace.load(pattern);
  for (let first = 0; first + needle.length <= haystack.length; first += WINDOW) {
    const end = Math.min(first + WINDOW + needle.length - 1, haystack.length);
    workspace.run(
      probes,
      workspace.copyIn(haystack, first, end),
      end - needle.length - first,
      first,
      tally,
    );
  }
  return offsets.toArray();
}
