// Lines by a naive split, with every option.

import { ENCODERS, naiveChoice, naiveSet } from './set-oracle.js';

/** `text` may start with a byte-order mark. */
export function naiveLines(text, needles, options) {
  const { encoding, ignoreAccents, wholeWord, invert, before = 0, after = 0, reverse } = options;
  const { start = 0, end = Infinity, limit = Infinity } = options;
  const encode = ENCODERS[encoding];
  const matches = naiveSet(text, needles, { encoding, ignoreAccents, wholeWord });
  let [next, taken] = [0, 0];
  const lines = (text === '\ufeff' ? [] : (text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? []))
    .map((whole) => {
      const [from, first] = [next, taken];
      next += encode(whole).length;
      while (matches[taken]?.[0] < next) taken++;
      return { whole, from, own: matches.slice(first, taken) };
    })
    .filter(({ from }) => from >= start && from < end);
  const selected = [...lines.keys()].filter((place) => lines[place].own.length > 0 !== !!invert);
  const chosen = new Set((reverse ? selected.reverse() : selected).slice(0, limit));
  const records = lines.flatMap((line, place) => {
    let isGiven = false;
    for (let other = place - after; other <= place + before; other++) isGiven ||= chosen.has(other);
    if (!isGiven) return [];
    const { spans, ...shown } = show(line, options);
    return {
      line: reverse ? place - lines.length : place + 1,
      offset: line.own[0]?.[0] ?? line.from,
      ...shown,
      ...((options.before ?? options.after) !== undefined && { isContext: !chosen.has(place) }),
      ...(options.details && { start: line.from, spans }),
    };
  });
  return reverse ? records.reverse() : records;
}

/** The whole characters of the line that lie in the bytes that are shown of it. */
function show({ whole, from, own }, { encoding, maxLineLength, merge }) {
  const sizeOf = (text) => ENCODERS[encoding](text).length;
  const line = whole.replace(/[\r\n]+/, '').replace(from === 0 ? /^\ufeff/ : /^/, '');
  const edges = [from + (from === 0 && whole[0] === '\ufeff' ? sizeOf('\ufeff') : 0)];
  const isWide = encoding !== 'utf-8';
  for (const character of line)
    edges.push(edges.at(-1) + (isWide ? 2 : character < '\x80' ? 1 : sizeOf(character)));
  const isCut = edges.at(-1) - edges[0] > maxLineLength;
  let [low, high] = [0, Infinity];
  if (isCut)
    [low, high] = own[0] ? [own[0][0] - 128, own[0][0] + own[0][1] + 128] : [0, edges[0] + 256];
  const first = edges.findIndex((edge) => edge >= low);
  const last = edges.findLastIndex((edge) => edge <= high);
  const placeOf = (offset) =>
    edges.findLastIndex((edge) => edge <= Math.min(offset, edges[last])) - first;
  const spans = naiveChoice(own, { overlapping: false, merge })
    .map(([offset, length, index]) => ({
      start: placeOf(offset),
      end: placeOf(offset + length),
      index,
    }))
    .filter((span) => span.start < span.end);
  return { text: line.slice(first, last), isCut, spans };
}
