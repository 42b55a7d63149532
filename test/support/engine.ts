import { searchAll } from '../../src/finder/cursor.js';
import { findLastMatch } from '../../src/finder/finder.js';
import { Matches } from '../../src/finder/matches.js';
import { EVERY_MATCH, Request } from '../../src/finder/request.js';
import { compileQuery } from '../../src/query/query.js';
import { ByteBuffer } from '../../src/stream/buffer.js';
import { MatchSink } from '../../src/stream/search-sink.js';
import { feed } from '../../src/stream/sink.js';

export const queryOf = compileQuery;

export const finderOf = (needle, options, text = new Uint8Array()) =>
  compileQuery(needle, options).finderFor(text);

/** Searches all of the text below the public interface, which shows the work done. */
export function matchesOf(finder, text, { lists = false, ...wanted } = {}) {
  return searchAll(finder, text, new Matches(new Request(wanted), lists, finder.isUniform));
}

/** The same for the count in a stream. */
export function matchesOfChunks(query, chunks) {
  const sink = new MatchSink(query, EVERY_MATCH, new ByteBuffer(), false);
  for (const chunk of chunks) feed(sink, chunk);
  feed(sink, undefined);
  return sink.matches;
}

/** The offset of the last match, and the work of finding it. */
export function lastMatchOf(finder, text) {
  let found = { work: 0 };
  const find = (...args) => {
    found = args.at(-1);
    return finder.find(...args);
  };
  const watched = { maxLength: finder.maxLength, find };
  const last = findLastMatch(watched, text, 0, text.length + 1, text.length);
  return { last, work: found.work };
}
