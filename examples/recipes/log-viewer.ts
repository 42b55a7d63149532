import { on, once } from 'node:events';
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
  const range = after
    ? { start: after.start + 1 }
    : { end: before && Math.max(before.start, 0), reverse: true };
  const page: Line[] = [];
  for await (const line of searchFileLines(path, needle, { ...options, ...range, limit }))
    page.push(line);
  if (!after) page.reverse();
  // The search counts lines from where it starts: 1, 2, … forward, and -1, -2, … backward.
  let shift = (after ?? before)?.line ?? 0;
  if (!after && !before && page.length > 0) {
    const linesBefore = await countFile(path, LINE_ENDS, {
      end: page[0].start,
      overlapping: false,
    });
    shift = linesBefore + 1 - page[0].line;
  }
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
  try {
    let end = Math.max((await file.stat()).size, start);
    const { news, stop } = await watch(path, end, signal);
    try {
      // What the file has already is read here, at the reader's pace.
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
    } finally {
      stop();
    }
    // The writer has moved to the new file. Until now, it could add lines to the old one.
    yield* file.createReadStream({ start: end });
  } finally {
    await file.close();
  }
}

interface Watch {
  /** The chunks that are added at the path, and in their order the rotations. */
  readonly news: AsyncIterable<(Uint8Array | 'renamed' | 'truncated')[]>;
  stop(): void;
}

async function watch(path: string, startPos: number, signal: AbortSignal): Promise<Watch> {
  const options = { pollFileIntervalMs: 200, maxPollFailures: Infinity, objectMode: true };
  const tail = new TailFile(path, { ...options, startPos });
  for (const event of ['renamed', 'truncated']) tail.on(event, (): boolean => tail.push(event));
  const news = on(tail, 'data', { signal });
  await tail.start();
  function stop(): void {
    news.return?.();
    // To quit in the middle of a poll would leave a file open. Either event ends a poll.
    Promise.race([once(tail, 'flush'), once(tail, 'retry')])
      .then((): Promise<void> => tail.quit())
      .catch((): void => {});
  }
  return { news, stop };
}
