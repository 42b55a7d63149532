// One file's search, from its first bytes to its last line of output.

import type { Matches } from '../finder/matches.js';
import {
  EVERY_MATCH,
  LONGEST_AT_EACH_OFFSET,
  type MatchRange,
  Request,
} from '../finder/request.js';
import { withContext } from '../lines/context.js';
import { firstNeeded, type LineSettings, LineSink } from '../lines/line-sink.js';
import type { FoundLine } from '../lines/open-line.js';
import { bytesNeeded, partOf } from '../node/threads/part.js';
import { countThreads, ThreadedSearch } from '../node/threads/threaded-search.js';
import type { Query } from '../query/query.js';
import { ByteBuffer } from '../stream/buffer.js';
import { MatchSink } from '../stream/search-sink.js';
import { drain, mapSink, type Sink } from '../stream/sink.js';
import { readPast, type Source, WatchedSource } from '../stream/source.js';
import type { TextFormat } from '../text/decoding.js';
import type { FileHints, Hints } from './hints.js';
import { type Input, readHead, withInput } from './input.js';
import type { Needles } from './needles.js';
import type { Operand } from './operands.js';
import type { Output } from './output.js';
import type { Printer, Shown } from './printer.js';
import type { Settings } from './settings.js';

/** What the searches of all files share. */
export interface Command {
  readonly settings: Settings;
  readonly needles: Needles;
  readonly output: Output;
  readonly printer: Printer;
  readonly hints: Hints;
  /** Whether anything has been selected. */
  found: boolean;
}

export function searchInput(operand: Operand, command: Command): Promise<void> {
  return withInput(operand, command.settings.engine, (input: Input) =>
    searchOpen(operand, input, command),
  );
}

async function searchOpen(operand: Operand, input: Input, command: Command): Promise<void> {
  const { settings, needles, output, printer } = command;
  const printsAsItReads = settings.mode === 'matches' || settings.mode === 'lines';
  if (printsAsItReads && output.isFile(input.stats))
    throw new Error('is also the output, so it is skipped');
  const range = settings.shard ? await shardOf(input, settings.shard) : EVERY_MATCH;
  if (!input.stats.isFile()) output.flush();
  const whole = new WatchedSource(input.reader);
  const { bytes, format, lineEnd } = await readHead(whole, settings.encoding, needles.spansLines);
  const query = needles.compile(format.encoding, lineEnd);
  const hints = command.hints.forFile(operand, bytes, format);
  printer.beginFile(operand, format);
  const search = beginSearch({ input, whole, format, query, range }, settings, printer);
  output.messages.startProgress(
    (): string => `${describeProgress(search, input)} in ${operand.name}`,
  );
  try {
    await feed(search, input, output, search.source === whole ? hints : undefined);
  } finally {
    command.found ||= search.count() > 0;
    output.messages.stopProgress();
    if (search.source !== whole) await search.source.close(undefined);
  }
  printer.total(search.count());
  if (hints && search.source !== whole && !search.matches.isFull) await hints.watchAll(whole);
  command.hints.endFile(hints, search.matches.count > 0);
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

/** In bytes. A longer line would fill a screen, so it is cut around its first match. */
const MAX_SHOWN_LINE = 2048;
/** A line that is written whole is held in memory. */
const MAX_RAW_LINE = 256 * 1024 * 1024;
const NOTHING: readonly never[] = [];

/** A file that is open, and what is known of it. */
interface Subject {
  readonly input: Input;
  /** All of it, from its start. */
  readonly whole: WatchedSource;
  readonly format: TextFormat;
  readonly query: Query;
  /** What a shard takes of it. */
  readonly range: MatchRange;
}

interface FileSearch {
  readonly source: Source<unknown>;
  /** It prints as it goes. */
  readonly sink: Sink<unknown, unknown>;
  readonly matches: Matches;
  /** How many lines are selected in line mode, and otherwise how many matches there are. */
  count(): number;
  position(): number;
}

function beginSearch(subject: Subject, settings: Settings, printer: Printer): FileSearch {
  const needsLines =
    settings.mode === 'lines' ||
    (settings.lineMode &&
      (settings.lineMode.invert || settings.mode === 'count' || settings.shard));
  return needsLines
    ? searchLines(subject, settings, printer)
    : searchMatches(subject, settings, printer);
}

function searchLines(subject: Subject, settings: Settings, printer: Printer): FileSearch {
  const { lineMode, limit } = settings;
  const { file } = subject.input;
  const isPrinted = settings.mode === 'lines';
  const { query } = subject;
  const own = lineSettingsOf(subject, settings, printer.isRaw);
  // Outside line mode, the limit and overlap are those of matches.
  const { overlapping } = settings;
  const request = lineMode
    ? LONGEST_AT_EACH_OFFSET
    : new Request({ overlapping, limit, nested: overlapping && limit < Infinity });
  const isPart = file !== undefined && settings.shard !== undefined;
  const position = isPart ? firstNeeded(query, own) : 0;
  const lineSink = new LineSink(query, request, own, position);
  const lines = withContext(lineSink, {
    leading: own.before,
    trailing: own.after,
    limit: lineMode ? limit : Infinity,
  });
  let selected = 0;
  return {
    source: isPart ? readPast(file, position, own.range.end) : subject.whole,
    sink: mapSink(lines, (found: FoundLine[]): unknown => {
      for (let place = 0; place < found.length; place++) if (!found[place].isContext) selected++;
      if (isPrinted) printer.lines(found);
      return NOTHING;
    }),
    matches: lineSink.matches,
    count: (): number => (lineMode ? selected : lineSink.matches.count),
    position: (): number => lineSink.buffer.end,
  };
}

function lineSettingsOf(
  { format, range }: Subject,
  settings: Settings,
  isRaw: boolean,
): LineSettings {
  const { lineMode, json } = settings;
  const isPrinted = settings.mode === 'lines';
  const keepsMark = isRaw && !json && format.encoding.name === 'utf-8';
  return {
    format: keepsMark ? { ...format, markLength: 0 } : format,
    maxLength: isPrinted && isRaw ? MAX_RAW_LINE : MAX_SHOWN_LINE,
    spans: isPrinted && settings.color && !json ? (lineMode ? 'apart' : 'merged') : undefined,
    invert: lineMode?.invert ?? false,
    before: (isPrinted && lineMode?.before) || 0,
    after: (isPrinted && lineMode?.after) || 0,
    range: { start: range.start, end: range.stop },
    needsLineEnds: isRaw,
  };
}

function searchMatches(
  { input: { file }, whole, query, range }: Subject,
  { mode, overlapping, limit, shard, threads }: Settings,
  printer: Printer,
): FileSearch {
  const isPrinted = mode === 'matches';
  const isSet = query.isSet;
  const request = new Request({ start: range.start, stop: range.stop, overlapping, limit });
  // A match that may differ from its needle is printed from the file's bytes, and threads keep none.
  const needsBytes =
    isPrinted && (query.ignoreCase || query.ignoreAccents || query.encoding.name === 'hex');
  const team = file && !needsBytes ? countThreads(threads, file, query, request) : 1;
  const threaded =
    file && team > 1 ? new ThreadedSearch(file, query, request, isPrinted, team) : undefined;
  const part = file?.canSeek && shard ? bytesNeeded(query.finderForBytes(), request) : undefined;
  const buffer = new ByteBuffer(part?.start);
  const shownNeedles: Shown[] = [];
  const print = (matches: Matches): Matches => {
    printer.matches(matches, isSet, (place: number): Shown => {
      if (needsBytes)
        return printer.show(buffer.slice(matches.offsets[place], matches.endAt(place)));
      const index = matches.indexAt(place);
      return (shownNeedles[index] ??= printer.show(
        query.encodeReplacement(query.needles[index], 'needle'),
      ));
    });
    return matches;
  };

  /** Prints each batch while its bytes are still at hand. */
  class PrintingSink extends MatchSink {
    protected override get keptFrom(): number {
      return this.decided;
    }

    protected override take(): Matches {
      return print(this.matches);
    }
  }
  const sink =
    threaded ?? new (isPrinted ? PrintingSink : MatchSink)(query, request, buffer, isPrinted);
  return {
    source: threaded ?? (file && part ? file.read(part) : whole),
    sink: threaded && isPrinted ? mapSink(threaded, print) : sink,
    matches: sink.matches,
    count: (): number => sink.matches.count,
    position: (): number => threaded?.position ?? buffer.end,
  };
}
