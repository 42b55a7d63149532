// Which result a file's search needs, and where its chunks come from.

import { MatchList, Tally, tallyOfLongest } from '../finder/matches.js';
import type { MatchRange } from '../input/range.js';
import { withContext } from '../lines/context.js';
import { firstNeeded, LineFinder, type LineSettings } from '../lines/line-sink.js';
import type { FoundLine } from '../lines/open-line.js';
import { bytesNeeded } from '../node/ranges.js';
import { countThreads } from '../node/threads/thread-count.js';
import { ThreadedSearch } from '../node/threads/threaded-search.js';
import { MatchFinder } from '../results/match-finder.js';
import type { Spelling } from '../search/needle.js';
import type { Query } from '../search/query.js';
import { ByteBlock } from '../stream/buffer.js';
import type { Source } from '../stream/reading.js';
import { readPast } from '../stream/seekable.js';
import { mapSink, type Sink } from '../stream/sink.js';
import { ChunkSource } from '../stream/source.js';
import type { TextFormat } from '../text/decoding.js';
import type { Settings } from './arguments/settings.js';
import type { Input } from './input/open.js';
import type { Printer, Shown } from './output/printer.js';

/** In bytes. A longer line would fill a screen, so it is cut around its first match. */
const MAX_SHOWN_LINE = 2048;
/** A line that is written whole is held in memory. */
const MAX_RAW_LINE = 256 * 1024 * 1024;
const NOTHING: readonly never[] = [];

/** A file that is open, and what is known of it. */
export interface Subject {
  readonly input: Input;
  /** All of it, from its start. */
  readonly whole: ChunkSource;
  readonly format: TextFormat;
  readonly query: Query;
  /** What a shard takes of it. */
  readonly range: MatchRange;
}

export interface FileSearch {
  readonly source: Source<unknown>;
  /** It prints as it goes. */
  readonly sink: Sink<unknown, unknown>;
  /** Its count is that of the matches. */
  readonly tally: Tally;
  /** How many lines are selected in line mode, and otherwise how many matches there are. */
  count(): number;
  position(): number;
}

export function beginSearch(subject: Subject, settings: Settings, printer: Printer): FileSearch {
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
  const { file, stats } = subject.input;
  const isPrinted = settings.mode === 'lines';
  const matcher = subject.query.matcherForBytes();
  const own = lineSettingsOf(subject, settings, printer.isRaw);
  // Outside line mode, the limit and overlap are those of matches.
  const tally = lineMode ? tallyOfLongest() : new Tally(1, settings.overlapping, limit);
  tally.isNested &&= limit < Infinity;
  const isPart = file !== undefined && settings.shard !== undefined;
  const position = isPart ? firstNeeded(matcher, own) : 0;
  const finder = new LineFinder(matcher, tally, own, position);
  const lines = withContext(finder, {
    leading: own.before,
    trailing: own.after,
    limit: lineMode ? limit : Infinity,
  });
  let selected = 0;
  return {
    source: isPart
      ? new ChunkSource(
          readPast({ size: stats.size, read: file.read.bind(file) }, position, own.range.end),
        )
      : subject.whole,
    sink: mapSink(lines, (found: FoundLine[]): unknown => {
      for (let place = 0; place < found.length; place++) if (!found[place].isContext) selected++;
      if (isPrinted) printer.lines(found);
      return NOTHING;
    }),
    tally,
    count: (): number => (lineMode ? selected : tally.count),
    position: (): number => finder.block.end,
  };
}

function lineSettingsOf(
  { format, range }: Subject,
  settings: Settings,
  isRaw: boolean,
): LineSettings {
  const { lineMode, engine, json } = settings;
  const isPrinted = settings.mode === 'lines';
  const keepsMark = isRaw && !json && format.encoding.name === 'utf-8';
  return {
    engine,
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

/** Keeps each match's bytes until it has been given. */
class MatchKeeper extends MatchFinder<Uint8Array> {
  protected override get keptFrom(): number {
    return this.decided;
  }
}

function searchMatches(
  { input, whole, query, range }: Subject,
  settings: Settings,
  printer: Printer,
): FileSearch {
  const { file } = input;
  const matcher = query.matcherForBytes();
  const isPrinted = settings.mode === 'matches';
  const tally = new Tally(
    1,
    settings.overlapping,
    settings.limit,
    isPrinted ? new MatchList(matcher.isUniform) : undefined,
  );
  const search = { matcher, range, tally };
  // A match that may differ from its needle is printed from the file's bytes, and threads keep none.
  const needsBytes =
    isPrinted && (query.ignoreCase || query.ignoreAccents || query.encoding.name === 'hex');
  const threads = file && !needsBytes ? countThreads(settings.threads, file, query, search) : 1;
  const part = file?.canSeek && settings.shard ? bytesNeeded(matcher, range) : undefined;
  const block = new ByteBlock(part?.start);
  const threaded =
    file && threads > 1 ? new ThreadedSearch(file, query, search, threads) : undefined;
  const finder: Sink<unknown, MatchList> =
    threaded ?? new (needsBytes ? MatchKeeper : MatchFinder)(search, block, isPrinted);
  const shownNeedles: Shown[] = [];
  const print = (matches: MatchList): unknown => {
    printer.matches(matches, matcher.isSet, (place: number): Shown => {
      if (needsBytes)
        return printer.show(block.slice(matches.offsets[place], matches.endAt(place)));
      const index = matches.indexAt(place);
      const needle = matcher.isSet ? (query.source as readonly Spelling[])[index] : query.source;
      return (shownNeedles[index] ??= printer.show(query.encodeReplacement(needle, 'needle')));
    });
    return NOTHING;
  };
  return {
    source: threaded ?? (file && part ? new ChunkSource(file.read(part)) : whole),
    sink: isPrinted ? mapSink(finder, print) : finder,
    tally,
    count: (): number => tally.count,
    position: (): number => threaded?.position ?? block.end,
  };
}
