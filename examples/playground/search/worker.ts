import { compile, replaceAll } from 'boyer-moore-wasm';
import { Scanner } from 'boyer-moore-wasm/stream';
import { readExcerpt } from './excerpt.js';
import type { Excerpt, SearchReply, SearchRequest } from './messages.js';

const BINS = 120;
const EXCERPTS = 10;
/** Often enough to look smooth. */
const REPORT_MILLISECONDS = 100;

const reply: (message: SearchReply) => void = postMessage.bind(globalThis);

addEventListener('message', ({ data }: MessageEvent<SearchRequest>): void => {
  search(data).catch((error: Error): void => reply({ error: error.message }));
});

async function search({ file, needle, encoding, ignoreCase }: SearchRequest): Promise<void> {
  const searcher = compile(needle, { encoding, ignoreCase });
  const scanner = new Scanner(searcher);
  // Putting the needle in place of one byte gives its bytes in this encoding.
  const { length } = replaceAll(Uint8Array.of(0), 0, needle, { encoding });
  const bins = new Array<number>(BINS).fill(0);
  const excerpts: Excerpt[] = [];
  const totals = {
    engine: searcher.engine,
    size: file.size,
    bytesRead: 0,
    count: 0,
    searchSeconds: 0,
  };
  const startedAt = performance.now();
  let reportedAt = startedAt;
  const report = (isDone: boolean): void => {
    reportedAt = performance.now();
    reply({ ...totals, isDone, seconds: (reportedAt - startedAt) / 1000, bins, excerpts });
  };

  const reader = file.stream().getReader();
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const pushedAt = performance.now();
    const offsets = scanner.push(chunk.value);
    totals.searchSeconds += (performance.now() - pushedAt) / 1000;
    totals.bytesRead += chunk.value.length;
    totals.count += offsets.length;
    for (const offset of offsets) bins[Math.floor((offset / file.size) * BINS)]++;
    for (const offset of offsets.subarray(0, EXCERPTS - excerpts.length)) {
      excerpts.push(await readExcerpt(file, offset, length, encoding));
    }
    if (performance.now() - reportedAt > REPORT_MILLISECONDS) report(false);
  }
  report(true);
}
