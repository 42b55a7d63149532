// The packages that are raced in Node.

import { createRequire } from 'node:module';
import type { Transform } from 'node:stream';

export type StreamSearchClass = new (
  needle: Buffer | string,
  callback: (isMatch: boolean, data: Buffer | undefined, start: number, end: number) => void,
) => { push(chunk: Buffer): unknown; destroy(): void; matches: number };

interface StringZilla {
  count(haystack: Buffer, needle: Buffer, overlap: boolean): bigint;
}

const require = createRequire(import.meta.url);

export const TheirStreamSearch: StreamSearchClass = require('streamsearch');
export const split2: () => Transform = require('split2');
export const replacestream: (
  needle: string,
  replacement: string,
) => Transform = require('replacestream');

/** A native build, so it is no dependency of the project. */
export function loadStringZilla(): StringZilla | undefined {
  try {
    // Some releases are CommonJS, and some an ES module.
    const loaded = require('stringzilla');
    return loaded.default ?? loaded;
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
