import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { searchFileLines } from 'boyer-moore-wasm/node';
import {
  type LineContext,
  type LineDetails,
  type MatchingLine,
  searchLines,
} from 'boyer-moore-wasm/stream';

type Line = MatchingLine & LineContext & LineDetails;
const VIEW = { ignoreCase: true, before: 2, after: 2, details: true } as const;

/** The last `limit` matches. For the page before, `end` is the `start` of this page's first match. */
export async function lastPage(
  path: string,
  needle: string,
  limit: number,
  end?: number,
): Promise<Line[]> {
  const lines: Line[] = [];
  for await (const line of searchFileLines(path, needle, { ...VIEW, reverse: true, limit, end }))
    lines.push(line);
  return lines.reverse();
}

export function searchGzip(path: string, needle: string): AsyncIterable<Line> {
  return searchLines(
    pipeline(createReadStream(path), createGunzip(), (): void => {}),
    needle,
    VIEW,
  );
}

export function follow(
  path: string,
  needle: string,
  start: number,
  signal: AbortSignal,
): AsyncIterable<Line> {
  return searchLines(tail(path, start, signal), needle, { ...VIEW, signal });
}

/** As `tail -F`: a file that was renamed or truncated is read to its end, and then the new one. */
async function* tail(path: string, start: number, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  for (let position = start; ; position = 0) {
    const file = await open(path);
    try {
      for (let isRotated = false; !isRotated; await setTimeout(100, null, { signal })) {
        const [own, named] = [await file.stat(), await stat(path).catch((): null => null)];
        isRotated = own.size < position || (named !== null && named.ino !== own.ino);
        for (
          let read = await file.read({ position });
          read.bytesRead > 0;
          read = await file.read({ position })
        ) {
          position += read.bytesRead;
          yield read.buffer.subarray(0, read.bytesRead);
        }
      }
    } finally {
      await file.close();
    }
  }
}
