// Reads the file once. A `Scanner` counts each chunk's matches, and `searchLines` sees the same chunks.

import { compileSet, type MatchColumns } from 'boyer-moore-wasm/set';
import { ReplaceStream, Scanner, searchLines } from 'boyer-moore-wasm/stream';
import {
  COLOURS,
  type Race,
  type Reply,
  type Row,
  type SearchRequest,
  type Task,
} from './messages.js';
import { race } from './race.js';
import { readChunks } from './read-chunks.js';
import { hexRow, lineRow } from './rows.js';

const BINS = 120;
const MAX_ROWS = 100;
const MAX_LINE_LENGTH = 300;
/** Often enough to look smooth. */
const REPORT_MILLISECONDS = 100;

const reply: (message: Reply) => void = postMessage.bind(globalThis);

addEventListener('message', ({ data: { kind, request } }: MessageEvent<Task>): void => {
  const work = kind === 'search' ? search(request) : replace(request);
  work.catch((error: Error): void => reply({ error: error.message }));
});

async function replace({ file, needles, matching, replacement }: SearchRequest): Promise<void> {
  const replacer = new ReplaceStream(compileSet(needles, matching), replacement);
  reply({ replaced: await new Response(file.stream().pipeThrough(replacer)).blob() });
}

async function search(request: SearchRequest): Promise<void> {
  const { file, needles, matching, invert, context, replacement } = request;
  const isHex = matching.encoding === 'hex';
  const set = compileSet(needles, matching);
  const scanner = new Scanner(set, { overlapping: replacement === '' });
  // Needles that match the same text are reported as the first of them.
  const digits = needles.map((needle: string): string => needle.replace(/\s/g, '').toLowerCase());
  const reportedAs = needles.map((needle: string, index: number): number =>
    isHex ? digits.indexOf(digits[index]) : (set.find(needle)?.index ?? index),
  );
  const counts = new Array<number>(needles.length).fill(0);
  const found = {
    engine: set.engine,
    size: file.size,
    bytesRead: 0,
    count: 0,
    bins: Array.from({ length: BINS }, (): number[] => new Array(COLOURS).fill(0)),
    rows: [] as Row[],
    seconds: 0,
    race: undefined as Race | undefined,
  };
  const startedAt = performance.now();
  let reportedAt = startedAt;

  function report(isDone: boolean): void {
    reportedAt = performance.now();
    if (!isDone) found.seconds = (reportedAt - startedAt) / 1000;
    reply({ ...found, isDone, counts: reportedAs.map((index: number) => counts[index]) });
  }

  function tally(offset: number, index: number): void {
    found.count++;
    found.bins[Math.floor((offset / file.size) * BINS)][index % COLOURS]++;
  }

  async function take({ offsets, lengths, indexes }: MatchColumns): Promise<void> {
    for (let place = 0; place < offsets.length; place++) {
      const offset = offsets[place];
      const index = indexes[place];
      counts[index]++;
      tally(offset, index);
      if (isHex && found.rows.length < MAX_ROWS)
        found.rows.push(await hexRow(file, { offset, length: lengths[place], index }));
    }
  }

  async function* scanChunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of readChunks(file)) {
      found.bytesRead += chunk.length;
      if (!invert) await take(scanner.push(chunk));
      yield chunk;
      if (performance.now() - reportedAt > REPORT_MILLISECONDS) report(false);
    }
    await take(scanner.end());
  }

  const chunks = scanChunks();
  if (!isHex) {
    // This has no `return`, so the scan outlives the search for lines.
    const lent = { [Symbol.asyncIterator]: () => ({ next: () => chunks.next() }) };
    const options = {
      maxLineLength: MAX_LINE_LENGTH,
      details: true,
      batch: true,
      invert,
      before: context,
      after: context,
    } as const;
    for await (const lines of searchLines(lent, set, options)) {
      found.rows.push(...lines.slice(0, MAX_ROWS - found.rows.length).map(lineRow));
      if (invert) {
        for (const { start, isContext } of lines) if (!isContext) tally(start, 0);
      } else if (found.rows.length === MAX_ROWS) break;
    }
  }
  while (!(await chunks.next()).done);
  report(false);
  if (!invert) found.race = await race(file, set, needles, matching);
  report(true);
}
