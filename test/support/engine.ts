import { MatchList } from '../../src/engine/match-list.js';
import { Tally } from '../../src/engine/tally.js';
import { compileQuery } from '../../src/search/compiled-needle.js';

export const matcherOf = (needle, options, text = new Uint8Array()) =>
  compileQuery(needle, options).matcherFor(text);

/** Searches all of the text below the public interface, and gives the tally. */
export function tallyOf(
  matcher,
  text,
  { direction = 1, overlapping = true, limit = Infinity, lists = false } = {},
) {
  const tally = new Tally(
    direction,
    overlapping,
    limit,
    lists ? new MatchList(matcher.isSet) : undefined,
  );
  matcher.search(text, 0, text.length, text.length, tally);
  return tally;
}
