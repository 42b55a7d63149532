// One file's search, from its first bytes to its last line of output.

import { Tally } from '../engine/tally.js';
import { partOf, searchRangeOf } from '../node/range-search.js';
import { countThreads, ThreadedSearch } from '../node/threads/threaded-search.js';
import type { Query } from '../search/query.js';
import { createChunkSearch, WHOLE_STREAM } from '../stream/chunk-search.js';
import { Reading, type Source } from '../stream/reading.js';
import type { StreamRange } from '../stream/search-types.js';
import type { Feed } from '../stream/sinks.js';
import { SlicedSource } from '../stream/sliced-source.js';
import type { Settings } from './arguments.js';
import { readHead } from './head.js';
import { Hints } from './hints.js';
import { type Input, type Target, withInput } from './input.js';
import type { Needles } from './needles.js';
import type { Output } from './output.js';
import { createReport, needsBytes, reportTotal } from './report.js';

/** Looking for a hint costs more than a small file's search, so in a tree only the first get one. */
const MAX_FILES_FOR_HINTS = 32;

/** One run of the command. */
export interface Run {
  readonly settings: Settings;
  readonly needles: Needles;
  readonly output: Output;
  filesSearched: number;
  found: boolean;
  /** Why nothing may have been found. */
  hint: string | undefined;
}

export function searchInput(target: Target, run: Run): Promise<void> {
  return withInput(target, run.settings.engine, (input: Input) =>
    searchOpen(target.name, input, run),
  );
}

async function searchOpen(name: string, input: Input, run: Run): Promise<void> {
  const { settings, needles, output } = run;
  const printsAsItReads = settings.mode === 'matches' || settings.mode === 'lines';
  if (printsAsItReads && output.isFile(input.stats))
    throw new Error('is also the output, so it is skipped');
  const range = await rangeOf(input, settings);
  const whole = new SlicedSource(input.reader, Infinity);
  const { bytes, format, lineEnd } = await readHead(whole, settings.encoding, needles.spansLines);
  const query = needles.compile(format.encoding, lineEnd);
  const wantsHints =
    !run.found && !run.hint && !settings.shard && run.filesSearched++ < MAX_FILES_FOR_HINTS;
  const hints = wantsHints ? Hints.create(query, bytes, format, settings) : undefined;
  const tally = new Tally(1, settings.overlapping, settings.limit);
  const { source, search } = beginSearch(input, whole, query, tally, range, settings);
  const subject = { name, query, format, settings };
  const watched: Source<unknown> = {
    async read(): Promise<unknown> {
      output.showProgress();
      // Only a regular file's next chunk is sure to come soon.
      await (input.stats.isFile() ? output.hold('') : output.write(''));
      const chunk = await source.read();
      if (source === whole && chunk && tally.count === 0) hints?.watch(chunk as Uint8Array);
      return chunk;
    },
    close: (reason: unknown) => source.close(reason),
  };

  output.startProgress((): string => `${describeProgress(search, input)} in ${name}`);
  try {
    for await (const text of new Reading(watched, () => createReport(subject, search), undefined))
      await output.hold(text);
    await output.write(reportTotal(subject, tally.count));
  } finally {
    run.found ||= tally.count > 0;
    output.stopProgress();
    // What was found before an error.
    await output.write('');
  }
  if (hints === undefined || tally.count > 0 || tally.isFull) return;
  if (source !== whole) await hints.watchAll(whole);
  const hint = hints.explain();
  if (hint !== undefined) run.hint = `${name}: nothing found, but ${hint}`;
}

async function rangeOf({ file, stats }: Input, { shard }: Settings): Promise<StreamRange> {
  if (shard === undefined) return WHOLE_STREAM;
  if (!(await file?.hasTrueSize()))
    throw new Error('--shard needs a regular file, whose size is known');
  return partOf(WHOLE_STREAM, stats.size, shard.place, shard.count);
}

function beginSearch(
  { file }: Input,
  whole: SlicedSource,
  query: Query,
  tally: Tally,
  range: StreamRange,
  settings: Settings,
): { source: Source<unknown>; search: Feed<unknown> } {
  const matcher = query.matcherForBytes();
  const threads =
    file && !needsBytes(settings) ? countThreads(settings.threads, file, matcher, range) : 1;
  if (file && threads > 1) {
    const threaded = new ThreadedSearch(file, { query, tally }, range, threads);
    return { source: threaded, search: threaded };
  }
  if (file?.canSeek && settings.shard) return searchRangeOf(file, matcher, tally, range);
  return { source: whole, search: createChunkSearch(matcher, tally, range) };
}

function describeProgress({ position, tally }: Feed<unknown>, { stats }: Input): string {
  const isSized = stats.isFile() && stats.size > 0;
  const share = isSized ? ` (${Math.min(Math.floor((100 * position) / stats.size), 100)}%)` : '';
  return `${(position / 1e6).toFixed(0)} MB${share}, ${tally.count} found`;
}
