// One file's search, from its first bytes to its last line of output.

import { EVERY_MATCH, type MatchRange } from '../finder/request.js';
import { partOf } from '../node/ranges.js';
import { drain } from '../stream/sink.js';
import { ChunkSource } from '../stream/source.js';
import type { Settings } from './arguments/settings.js';
import { beginSearch, type FileSearch } from './file-search.js';
import { readHead } from './input/head.js';
import type { FileHints, Hints } from './input/hints.js';
import { type Input, withInput } from './input/open.js';
import type { Target } from './input/walk.js';
import type { Needles } from './needles/needles.js';
import type { Output } from './output/output.js';
import type { Printer } from './output/printer.js';

/** One run of the command. */
export interface Run {
  readonly settings: Settings;
  readonly needles: Needles;
  readonly output: Output;
  readonly printer: Printer;
  readonly hints: Hints;
  /** Whether anything has been selected. */
  found: boolean;
}

export function searchInput(target: Target, run: Run): Promise<void> {
  return withInput(target, run.settings.engine, (input: Input) => searchOpen(target, input, run));
}

async function searchOpen(target: Target, input: Input, run: Run): Promise<void> {
  const { settings, needles, output, printer } = run;
  const printsAsItReads = settings.mode === 'matches' || settings.mode === 'lines';
  if (printsAsItReads && output.isFile(input.stats))
    throw new Error('is also the output, so it is skipped');
  const range = settings.shard ? await shardOf(input, settings.shard) : EVERY_MATCH;
  if (!input.stats.isFile()) output.flush();
  const whole = new ChunkSource(input.reader);
  const { bytes, format, lineEnd } = await readHead(whole, settings.encoding, needles.spansLines);
  const query = needles.compile(format.encoding, lineEnd);
  const hints = run.hints.forFile(target, bytes, format);
  printer.beginFile(target, format);
  const search = beginSearch({ input, whole, format, query, range }, settings, printer);
  output.messages.startProgress(
    (): string => `${describeProgress(search, input)} in ${target.name}`,
  );
  try {
    await feed(search, input, output, search.source === whole ? hints : undefined);
  } finally {
    run.found ||= search.count() > 0;
    output.messages.stopProgress();
    if (search.source !== whole) await search.source.close(undefined);
  }
  printer.total(search.count());
  if (hints && search.source !== whole && !search.matches.isFull) await hints.watchAll(whole);
  run.hints.endFile(hints, search.matches.count > 0);
}

async function feed(
  { source, sink }: FileSearch,
  { stats }: Input,
  output: Output,
  hints: FileHints | undefined,
): Promise<void> {
  for (let hasEnded = false; !hasEnded && !sink.isDone; ) {
    output.messages.showProgress();
    // Only a regular file's next chunk is sure to come soon.
    if (stats.isFile()) output.flushIfDue();
    else output.flush();
    const chunk = await source.read();
    hasEnded = chunk === undefined;
    if (hasEnded) sink.end();
    else {
      hints?.watch(chunk as Uint8Array);
      sink.push(chunk);
    }
    drain(sink);
  }
}

async function shardOf(
  { file, stats }: Input,
  { place, count }: NonNullable<Settings['shard']>,
): Promise<MatchRange> {
  if (!(await file?.hasTrueSize()))
    throw new Error('--shard needs a regular file, whose size is known');
  return partOf(EVERY_MATCH, stats.size, place, count);
}

function describeProgress(search: FileSearch, { stats }: Input): string {
  const position = search.position();
  const isSized = stats.isFile() && stats.size > 0;
  const share = isSized ? ` (${Math.min(Math.floor((100 * position) / stats.size), 100)}%)` : '';
  return `${(position / 1e6).toFixed(0)} MB${share}, ${search.count()} found`;
}
