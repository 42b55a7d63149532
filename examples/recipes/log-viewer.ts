import { on } from 'node:events';
import { open } from 'node:fs/promises';
import TailFile from '@logdna/tail-file';
import {
  countFile,
  type LineDetails,
  type MatchingLine,
  searchFileLines,
} from 'boyer-moore-wasm/node';
import { compileSet, type NeedleSet } from 'boyer-moore-wasm/set';
import { searchLines } from 'boyer-moore-wasm/stream';

export type Line = MatchingLine & LineDetails;
/** Enough of a line to go on from it. */
export type Place = Pick<Line, 'line' | 'start'>;

/** Page `after` this for the first page. */
export const TOP: Place = { line: 0, start: -1 };
const LINE_ENDS = compileSet(['\r\n', '\n', '\r']);

/** An empty query selects every line: those in which no needle of an empty set is found. */
function select(
  query: string,
): [string | NeedleSet, { invert: boolean; details: true; ignoreCase: true }] {
  return [query || compileSet([]), { invert: query === '', details: true, ignoreCase: true }];
}

/** Up to `limit` matching lines just `after` or `before` a line. With neither, the last ones. */
export async function readPage(
  path: string,
  query: string,
  limit: number,
  { after, before }: { after?: Place; before?: Place } = {},
): Promise<Line[]> {
  const [needle, options] = select(query);
  const range = after ? { start: after.start + 1 } : { end: before?.start, reverse: true };
  const page: Line[] = [];
  for await (const line of searchFileLines(path, needle, { ...options, ...range, limit }))
    page.push(line);
  if (!after) page.reverse();
  if (page.length === 0) return page;
  const [{ start, line }] = page;
  const countLinesBefore = (): Promise<number> =>
    countFile(path, LINE_ENDS, { end: start, overlapping: false });
  // The search counts lines from where it starts: 1, 2, … forward, and -1, -2, … backward.
  const shift = (after ?? before)?.line ?? (await countLinesBefore()) + 1 - line;
  return page.map((found: Line): Line => ({ ...found, line: found.line + shift }));
}

/**
 * The matching lines as they are written, starting with the line `from`, which may have grown since
 * it was paged. After each rotation, `line` and `start` count in the new file.
 */
export async function* follow(
  path: string,
  query: string,
  signal: AbortSignal,
  from: Place = TOP,
): AsyncGenerator<Line & { rotations: number }> {
  const [needle, options] = select(query);
  let [bytesBefore, linesBefore] = from.line > 0 ? [from.start, from.line - 1] : [0, 0];
  // Each file gets a search of its own, so that no line runs on into the next file.
  for (let rotations = 0; ; rotations++, bytesBefore = linesBefore = 0) {
    const source = untilRotated(path, bytesBefore, signal);
    for await (const found of searchLines(source, needle, { ...options, signal })) {
      const [start, offset] = [found.start + bytesBefore, found.offset + bytesBefore];
      yield { ...found, line: found.line + linesBefore, start, offset, rotations };
    }
  }
}

/** A file's bytes from `start` on, until it is truncated or another file takes its place. */
async function* untilRotated(
  path: string,
  start: number,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const file = await open(path);
  let end = Math.max((await file.stat()).size, start);
  const options = { pollFileIntervalMs: 200, maxPollFailures: Infinity, objectMode: true };
  const tail = new TailFile(path, { ...options, startPos: end });
  // Pushed, so that they keep their places among the chunks.
  for (const event of ['renamed', 'truncated']) tail.on(event, (): boolean => tail.push(event));
  try {
    const news = on(tail, 'data', { signal });
    await tail.start();
    if (start < end) yield* file.createReadStream({ start, end: end - 1, autoClose: false });
    let isRenamed = false;
    for await (const [chunk] of news) {
      if (chunk === 'truncated') return;
      if (chunk === 'renamed') isRenamed = true;
      else if (isRenamed) break;
      else {
        end += chunk.length;
        yield chunk;
      }
    }
    // The writer has moved to the new file. Until now, it could add lines to the old one.
    yield* file.createReadStream({ start: end });
  } finally {
    tail.quit().catch((): void => {}); // Not awaited: it never settles if the file is gone.
    await file.close();
  }
}
