// What is printed for one file, in each mode.

import type { MatchList } from '../engine/match-list.js';
import type { Matcher } from '../engine/matcher.js';
import { type FoundLine, LineFinder } from '../lines/line-finder.js';
import type { TextFormat } from '../lines/text-format.js';
import type { Query, Source } from '../search/query.js';
import type { Sink } from '../stream/reading.js';
import { RecentBytes } from '../stream/recent-bytes.js';
import type { ChunkSearch } from '../stream/search-types.js';
import { batchSink, countSink, type Feed } from '../stream/sinks.js';
import type { Settings } from './arguments.js';
import { createPaint, escapeControls, jsonLine } from './terminal-text.js';

/** In bytes. A longer line would fill a screen, so it is cut around its first match. */
const MAX_WHOLE_LINE = 2048;
/** A pipe's usual capacity: more would only wait in memory. */
const FLUSH_LENGTH = 64 * 1024;

export interface Subject {
  readonly name: string;
  readonly query: Query;
  readonly format: TextFormat;
  readonly settings: Settings;
}

/** Lines, and matches that may differ in case, are printed from the file's bytes. Threads keep none. */
export function needsBytes({ mode, ignoreCase }: Settings): boolean {
  return mode === 'lines' || (mode === 'matches' && ignoreCase);
}

/** Gives texts of many lines each. `search` is of bytes if the settings need them. */
export function createReport(subject: Subject, search: Feed<unknown>): Sink<unknown, string> {
  const { mode } = subject.settings;
  let sink: Sink<unknown, string>;
  if (mode === 'lines') sink = reportLines(subject, search as ChunkSearch);
  else if (mode === 'matches') sink = reportMatches(subject, search);
  else return countSink(search);
  return {
    get isDone(): boolean {
      return sink.isDone;
    },
    push: (chunk: unknown): Iterable<string> => joinLines(sink.push(chunk)),
    end: (): Iterable<string> => joinLines(sink.end()),
  };
}

/** What -c and -l print when the search has ended. */
export function reportTotal(subject: Subject, count: number): string {
  const { name: file, settings } = subject;
  if (settings.mode === 'count')
    return settings.json ? jsonLine({ file, count }) : `${filePrefix(subject)}${count}\n`;
  if (settings.mode !== 'names' || count === 0) return '';
  return settings.json
    ? jsonLine({ file })
    : `${createPaint(settings.color)('file', escapeControls(file))}\n`;
}

export function* joinLines(lines: Iterable<string>): Generator<string> {
  let text = '';
  for (const line of lines) {
    text += line;
    if (text.length < FLUSH_LENGTH) continue;
    yield text;
    text = '';
  }
  if (text !== '') yield text;
}

function filePrefix({ name, settings }: Subject): string {
  return settings.namesFiles ? `${createPaint(settings.color)('file', escapeControls(name))}:` : '';
}

function reportLines(subject: Subject, search: ChunkSearch): Sink<Uint8Array, string> {
  const { name: file, format, settings } = subject;
  const { engine, color, json } = settings;
  const paint = createPaint(color);
  const prefix = filePrefix(subject);
  const describe = ({ line, offset, pieces, hasMoreBefore, hasMoreAfter }: FoundLine): string => {
    const before = hasMoreBefore ? '…' : '';
    const after = hasMoreAfter ? '…' : '';
    if (json) return jsonLine({ file, line, offset, text: before + pieces[0] + after });
    let shown = before;
    pieces.forEach((piece: string, place: number): void => {
      shown += place % 2 === 0 ? escapeControls(piece) : paint('match', escapeControls(piece));
    });
    return `${prefix}${paint('number', `${line}`)}:${shown}${after}\n`;
  };
  const marksMatches = color && !json;
  return new LineFinder(
    search,
    { format, engine, maxLength: MAX_WHOLE_LINE, limit: Infinity, marksMatches },
    describe,
  );
}

function reportMatches(subject: Subject, search: Feed<unknown>): Sink<unknown, string> {
  const { name: file, query, format, settings } = subject;
  const paint = createPaint(settings.color);
  const prefix = filePrefix(subject);
  const show = (bytes: Uint8Array): [match: string, shown: string] => {
    const match = settings.hex ? Buffer.from(bytes).toString('hex') : format.decode(bytes);
    return [match, paint('match', escapeControls(match))];
  };
  const needles = [query.source].flat() as Source[];
  const exact = new Map<number, [match: string, shown: string]>();
  const showExact = (index: number): [match: string, shown: string] => {
    if (!exact.has(index))
      exact.set(index, show(query.encodeReplacement(needles[index], 'needle')));
    return exact.get(index) as [string, string];
  };
  const recent = needsBytes(settings) ? new RecentBytes(search.position) : undefined;

  function* describe(matches: MatchList, matcher: Matcher): Generator<string> {
    for (let place = 0; place < matches.length; place++) {
      const offset = matches.offsets[place];
      const index = matches.indexAt(place);
      const [match, shown] = recent
        ? show(recent.slice(offset, offset + matcher.lengthOf(index)))
        : showExact(index);
      yield settings.json
        ? jsonLine({ file, offset, match, needle: matcher.isSet ? index : undefined })
        : `${prefix}${paint('number', `${offset}`)}:${shown}\n`;
    }
    recent?.leave((search as ChunkSearch).decided);
  }
  const sink = batchSink(search, describe);
  if (recent === undefined) return sink;
  return {
    get isDone(): boolean {
      return sink.isDone;
    },
    // A generator, so that the search is done, and its file closed, only once the chunk is shown.
    *push(chunk: Uint8Array): Iterable<string> {
      recent.enter(chunk);
      yield* sink.push(chunk);
    },
    end: sink.end,
  };
}
