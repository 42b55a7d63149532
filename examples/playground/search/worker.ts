// Reads the file once. A `Scanner` counts each chunk's matches, and `searchLines` sees the same chunks.

import { compileSet, type MatchColumns } from 'boyer-moore-wasm/set';
import { Scanner, searchLines } from 'boyer-moore-wasm/stream';
import { COLOURS, type Race, type Row, type SearchReply, type SearchRequest } from './messages.js';
import { race } from './race.js';
import { readChunks } from './read-chunks.js';
import { hexRow, lineRow } from './rows.js';

const BINS = 120;
const MAX_ROWS = 100;
const MAX_LINE_LENGTH = 300;
/** Often enough to look smooth. */
const REPORT_MILLISECONDS = 100;

const reply: (message: SearchReply) => void = postMessage.bind(globalThis);

addEventListener('message', ({ data }: MessageEvent<SearchRequest>): void => {
  search(data).catch((error: Error): void => reply({ error: error.message }));
});

async function search({ file, needles, matching, invert, context }: SearchRequest): Promise<void> {
  const isHex = matching.encoding === 'hex';
  const set = compileSet(needles, matching);
  const scanner = new Scanner(set);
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

  async function take({ offsets, lengths, indexes }: MatchColumns): Promise<void> {
    found.count += offsets.length;
    for (let place = 0; place < offsets.length; place++) {
      const offset = offsets[place];
      const index = indexes[place];
      counts[index]++;
      found.bins[Math.floor((offset / file.size) * BINS)][index % COLOURS]++;
      if (isHex && found.rows.length < MAX_ROWS)
        found.rows.push(await hexRow(file, { offset, length: lengths[place], index }));
    }
  }

  async function* scanChunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of readChunks(file)) {
      found.bytesRead += chunk.length;
      await take(scanner.push(chunk));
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
      invert,
      before: context,
      after: context,
    } as const;
    for await (const line of searchLines(lent, set, options))
      if (found.rows.push(lineRow(line)) === MAX_ROWS) break;
  }
  while (!(await chunks.next()).done);
  report(false);
  found.race = await race(file, set, needles, matching);
  report(true);
}
