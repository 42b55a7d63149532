// Reads the file once. A `Scanner` counts each chunk's matches, and `searchLines` sees the same chunks.

import { replaceAll } from 'boyer-moore-wasm';
import { compileSet, type MatchColumns } from 'boyer-moore-wasm/set';
import { Scanner, searchLines } from 'boyer-moore-wasm/stream';
import { markLine, readExcerpt } from './excerpt.js';
import { COLOURS, type Excerpt, type SearchReply, type SearchRequest } from './messages.js';
import { readChunks } from './read-chunks.js';

const BINS = 120;
const SHOWN_MATCHES = 5;
const SHOWN_LINES = 100;
const MAX_LINE_LENGTH = 300;
/** Often enough to look smooth. */
const REPORT_MILLISECONDS = 100;

const reply: (message: SearchReply) => void = postMessage.bind(globalThis);

addEventListener('message', ({ data }: MessageEvent<SearchRequest>): void => {
  search(data).catch((error: Error): void => reply({ error: error.message }));
});

async function search({ file, needles, ...options }: SearchRequest): Promise<void> {
  const { encoding } = options;
  const set = compileSet(needles, options);
  const scanner = new Scanner(set);
  // Needles that match the same text are reported as the first of them. Putting a needle in place
  // of one byte gives its bytes in this encoding.
  const reportedAs = needles.map(
    (needle: string, index: number): number =>
      set.find(replaceAll(Uint8Array.of(0), 0, needle, { encoding }))?.index ?? index,
  );
  const counts = new Array<number>(needles.length).fill(0);
  const found = {
    engine: set.engine,
    size: file.size,
    bytesRead: 0,
    count: 0,
    searchSeconds: 0,
    bins: Array.from({ length: BINS }, (): number[] => new Array(COLOURS).fill(0)),
    matches: [] as Excerpt[],
    lines: [] as Excerpt[],
    hasMoreLines: false,
  };
  const startedAt = performance.now();
  let reportedAt = startedAt;

  function report(isDone: boolean): void {
    reportedAt = performance.now();
    const seconds = (reportedAt - startedAt) / 1000;
    reply({ ...found, isDone, seconds, counts: reportedAs.map((index: number) => counts[index]) });
  }

  async function take({ offsets, lengths, indexes }: MatchColumns): Promise<void> {
    found.count += offsets.length;
    for (let place = 0; place < offsets.length; place++) {
      const offset = offsets[place];
      const index = indexes[place];
      counts[index]++;
      found.bins[Math.floor((offset / file.size) * BINS)][index % COLOURS]++;
      if (found.matches.length === SHOWN_MATCHES) continue;
      found.matches.push(
        await readExcerpt(file, { offset, length: lengths[place], index }, encoding),
      );
    }
  }

  async function* scanChunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of readChunks(file)) {
      const pushedAt = performance.now();
      const columns = scanner.push(chunk);
      found.searchSeconds += (performance.now() - pushedAt) / 1000;
      found.bytesRead += chunk.length;
      await take(columns);
      yield chunk;
      if (performance.now() - reportedAt > REPORT_MILLISECONDS) report(false);
    }
    await take(scanner.end());
  }

  const chunks = scanChunks();
  if (encoding !== 'hex') {
    // This has no `return`, so the scan outlives the search for lines.
    const lent = { [Symbol.asyncIterator]: () => ({ next: () => chunks.next() }) };
    for await (const line of searchLines(lent, set, { maxLineLength: MAX_LINE_LENGTH })) {
      found.hasMoreLines = found.lines.length === SHOWN_LINES;
      if (found.hasMoreLines) break;
      found.lines.push(markLine(line, set));
    }
  }
  while (!(await chunks.next()).done);
  report(true);
}
