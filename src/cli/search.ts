// One file's search, from its first bytes to its last line of output.

import type { Matches } from '../finder/matches.js';
import { EVERY_MATCH, type MatchRange, Request } from '../finder/request.js';
import { withContext } from '../lines/context.js';
import { type LineSettings, LineSink } from '../lines/line-sink.js';
import type { FoundLine } from '../lines/open-line.js';
import { bytesNeeded, partOf } from '../node/threads/part.js';
import { planThreads } from '../node/threads/plan.js';
import { ThreadedSearch } from '../node/threads/threaded-search.js';
import type { Query } from '../query/query.js';
import { ByteBuffer } from '../stream/buffer.js';
import { feedAll } from '../stream/reading.js';
import { MatchSink } from '../stream/search-sink.js';
import { MappedSink, type Sink } from '../stream/sink.js';
import type { Source } from '../stream/source.js';
import type { TextFormat } from '../text/decoding.js';
import { SkippedFileError } from './errors.js';
import type { Hints } from './hints.js';
import { type Input, readHead } from './input.js';
import type { LineEnds } from './line-ends.js';
import type { Needles } from './needles.js';
import type { Output } from './output.js';
import { PlainLineSink } from './plain-lines.js';
import type { Printer, Shown } from './printer.js';
import type { LineMode, Settings } from './settings.js';

/** In bytes. A longer line would fill a terminal's screen, so there it is cut around its first match. */
const MAX_SHOWN_LINE = 2048;
/** A line that is written whole is held in memory. */
const MAX_RAW_LINE = 256 * 1024 * 1024;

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

/** An input, and what its first bytes and the settings have decided. */
interface Subject {
  /** It is a field of its own because V8 is slow to spread an object, and a walk would do so for each file. */
  readonly input: Input;
  readonly format: TextFormat;
  readonly lineEnds: LineEnds;
  readonly query: Query;
  /** What a shard takes of it. */
  readonly range: MatchRange;
}

interface FileSearch {
  readonly source: Source<unknown>;
  /** It prints as it goes. */
  readonly sink: Sink<unknown, unknown>;
  readonly matches: Matches;
  /** In line mode, how many lines are selected. That is then the count, in place of the matches'. */
  readonly selected?: (() => number) | undefined;
  position(): number;
}

export async function searchInput(input: Input, command: Command): Promise<void> {
  const { operand, stats, source: whole } = input;
  const { settings, needles, output, printer } = command;
  const { mode, lineMode, shard } = settings;
  const descriptor = input.file?.settings.descriptor ?? 0;
  if ((mode === 'matches' || mode === 'lines') && output.isFile(stats, descriptor))
    throw new SkippedFileError('is also the output, so it is skipped');
  if (shard && !input.file?.hasTrueSize)
    throw new Error('--shard needs a regular file, whose size is known');
  const range = shard ? partOf(EVERY_MATCH, stats.size, shard.place, shard.count) : EVERY_MATCH;
  if (!stats.isFile()) output.flush();
  const { bytes, format, lineEnds } = await readHead(input, settings, needles.spansLines);
  const query = needles.compile(format.encoding, lineEnds);
  const subject = { input, format, lineEnds, query, range };
  const hints = command.hints.forFile(operand, bytes, format);
  printer.beginFile(operand, format);
  const needsLines = lineMode && (mode === 'lines' || mode === 'count' || lineMode.invert || shard);
  const search = needsLines
    ? searchLines(subject, lineMode, command)
    : searchMatches(subject, command);
  const { source, sink, matches, selected: count = (): number => matches.count } = search;

  let hasUsedThreads = false;
  const read = async (): Promise<unknown> => {
    output.messages.showProgress();
    // Only a regular file's next chunk is sure to come soon.
    if (stats.isFile()) output.flushIfDue();
    else output.flush();
    const chunk = await source.read();
    if (chunk instanceof Uint8Array) hints?.watch(chunk);
    else hasUsedThreads ||= chunk !== undefined;
    return chunk;
  };
  output.messages.setProgress((): string => describeProgress(search.position(), count(), input));
  try {
    await feedAll({ read }, sink);
  } finally {
    command.found ||= count() > 0;
    output.messages.setProgress(undefined);
    if (source !== whole) await source.close();
  }
  printer.total(count());
  if (input.file && hasUsedThreads && !matches.isFull) await hints?.watchRest(input.file);
  command.hints.endFile(hints, matches.count > 0);
}

function describeProgress(position: number, count: number, { stats, operand }: Input): string {
  const isSized = stats.isFile() && stats.size > 0;
  const share = isSized ? ` (${Math.min(Math.floor((100 * position) / stats.size), 100)}%)` : '';
  return `${(position / 1e6).toFixed(0)} MB${share}, ${count} found in ${operand.name}`;
}

function searchLines(
  subject: Subject,
  lineMode: LineMode,
  { settings, printer }: Command,
): FileSearch {
  const { query, format, range } = subject;
  const { file, source } = subject.input;
  const { limit, json } = settings;
  const { invert, hasContext } = lineMode;
  const { isRaw } = printer;
  const isPrinted = settings.mode === 'lines';
  const printsMatches = isPrinted && lineMode.onlyMatches;
  const isCopied = isRaw && !json && format.encoding.name === 'utf-8';
  const showsMatches = printsMatches || (isPrinted && settings.color && !json);
  const shape: LineSettings = {
    format: printsMatches || isCopied ? { ...format, markLength: 0 } : format,
    maxLength: printsMatches || (isPrinted && isRaw) ? MAX_RAW_LINE : MAX_SHOWN_LINE,
    // With -v, only context can have a match.
    spans: showsMatches && (!invert || hasContext) ? 'apart' : undefined,
    // With -x an empty line is matched by its line end, which is not to be printed.
    coversSpans: printsMatches && !lineMode.wholeLines,
    // Context before a line that has yet to come must wait whole.
    givesParts: !invert || lineMode.before === 0,
    invert,
    before: isPrinted ? lineMode.before : 0,
    after: isPrinted ? lineMode.after : 0,
    range: { start: range.start, end: range.stop },
    needsLineEnds: isRaw,
    endsAtReturn: subject.lineEnds.endsAtReturn,
  };
  const isPart = file !== undefined && settings.shard !== undefined;
  const isPlain =
    isPrinted &&
    isCopied &&
    !showsMatches &&
    !lineMode.showsOffsets &&
    !hasContext &&
    limit === Infinity;
  const plain = isPlain ? new PlainLineSink(query, shape, isPart, printer) : undefined;
  const sink = plain ?? new LineSink(query, shape, isPart);
  let selected = 0;
  const print = (found: FoundLine[]): FoundLine[] => {
    for (const { isContext, goesOn } of found) if (!isContext && !goesOn) selected++;
    if (isPrinted) printer.lines(found);
    return found;
  };
  return {
    source: isPart ? sink.readFrom(file) : source,
    sink: new MappedSink(withContext(sink, shape.before, shape.after, limit), print),
    matches: sink.matches,
    selected: (): number => selected + (plain?.printed ?? 0),
    position: (): number => sink.buffer.end,
  };
}

function searchMatches(subject: Subject, { settings, printer }: Command): FileSearch {
  const { query, range } = subject;
  const { file, source } = subject.input;
  const { mode, overlapping, limit, shard, threads } = settings;
  const isPrinted = mode === 'matches';
  const request = new Request({ start: range.start, stop: range.stop, overlapping, limit });
  // A match that may differ from its needle is printed from the file's bytes, and threads keep none.
  const needsBytes =
    isPrinted && (query.ignoreCase || query.ignoreAccents || query.encoding.name === 'hex');
  const part = file?.canSeek && shard ? bytesNeeded(query, request) : undefined;
  const buffer = new ByteBuffer(part?.start);
  const shownNeedles: Shown[] = [];
  const shownAt = (matches: Matches, place: number): Shown => {
    if (needsBytes) return printer.show(buffer.slice(matches.offsets[place], matches.endAt(place)));
    const index = matches.indexAt(place);
    shownNeedles[index] ??= printer.show(query.encodeReplacement(query.needles[index], 'needle'));
    return shownNeedles[index];
  };
  const print = (matches: Matches): Matches => printer.matches(matches, query.isSet, shownAt);
  // A worker compiles the query from its options, and -x is not among those.
  const suitsThreads = !needsBytes && !settings.lineMode?.wholeLines;
  const plan = file && suitsThreads ? planThreads(threads, file, query, request) : undefined;
  if (file && plan) {
    const search = new ThreadedSearch(file, query, request, isPrinted, plan);
    return {
      source: search,
      sink: new MappedSink(search, print),
      matches: search.matches,
      position: () => search.position,
    };
  }
  const sink = isPrinted
    ? new PrintingSink(query, request, buffer, print)
    : new MatchSink(query, request, buffer, false);
  return {
    source: file && part ? file.read(part) : source,
    sink,
    matches: sink.matches,
    position: () => buffer.end,
  };
}

/** Prints each step's matches while their bytes are still at hand. */
class PrintingSink extends MatchSink {
  constructor(
    query: Query,
    request: Request,
    buffer: ByteBuffer,
    private readonly print: (matches: Matches) => Matches,
  ) {
    super(query, request, buffer);
  }

  override get keptFrom(): number {
    return this.decided;
  }

  protected override take(): Matches {
    return this.print(this.matches);
  }
}
