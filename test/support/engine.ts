import { MatchList, Tally } from '../../src/finder/matches.js';
import { wholeRange } from '../../src/input/range.js';
import { MatchFinder } from '../../src/results/match-finder.js';
import { compileQuery } from '../../src/search/compile-query.js';
import { searchAll } from '../../src/search/in-memory.js';
import { ByteBlock } from '../../src/stream/buffer.js';

export const matcherOf = (needle, options, text = new Uint8Array()) =>
  compileQuery(needle, options).matcherFor(text);

/** Searches all of the text below the public interface, and gives the tally. */
export function tallyOf(
  matcher,
  text,
  { direction = 1, overlapping = true, limit = Infinity, lists = false } = {},
) {
  const list = lists ? new MatchList(matcher.isUniform) : undefined;
  const range = { ...wholeRange(), end: text.length };
  return searchAll(matcher, text, range, new Tally(direction, overlapping, limit, list));
}

/** The same for the count in a stream. */
export function tallyOfChunks(matcher, chunks) {
  const tally = new Tally(1, true, Infinity);
  const finder = new MatchFinder({ matcher, range: wholeRange(), tally }, new ByteBlock(), false);
  for (const chunk of chunks) {
    finder.push(chunk);
    finder.drain();
  }
  finder.end();
  finder.drain();
  return tally;
}
