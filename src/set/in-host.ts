// The route that leaves a set's search of a string to the host's `RegExp`, which needs no copy and no tables.

import { unicodeEscape } from '../core/arguments.js';
import { max, min } from '../core/numbers.js';
import type { SetPattern } from './pattern.js';
import type { Route } from './routes.js';
import type { NeedleList } from './trie.js';

/** A match costs far more here than in the kernel, so after this many the route is chosen again. */
const MAX_MATCHES = 256;

interface Expression {
  /** It finds the longest needle at each start. */
  readonly regExp: RegExp;
  /** The index of each needle, by its folded text. */
  readonly indexes: Map<string, number>;
}

export const setByRegExp: Route<SetPattern> = (pattern, text, first, lastShift, matches, end) => {
  const { regExp, indexes } = (pattern.expression ??= expressionFor(pattern)) as Expression;
  const range = (text as string).slice(first >> 1, min(lastShift + pattern.maxLength, end) >> 1);
  regExp.lastIndex = 0;
  for (let count = 0, found = regExp.exec(range); found !== null; found = regExp.exec(range)) {
    const shift = first + 2 * found.index;
    if (shift > lastShift) break;
    const needle = indexes.get(found[0]) ?? indexes.get(folded(found[0], pattern.list));
    pattern.report(shift, needle as number, matches);
    matches.work += found[0].length;
    if (matches.isFull || ++count === MAX_MATCHES) return shift + 2;
    regExp.lastIndex = (max(shift + 2, matches.resumePosition) - first) >> 1;
  }
  matches.work += lastShift - first;
  return lastShift + 2;
};

function folded(text: string, { folding }: NeedleList): string {
  let result = '';
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    result += String.fromCharCode(folding?.characterFolds.get(unit) ?? unit);
  }
  return result;
}

function expressionFor({ list, trie }: SetPattern): Expression {
  const { bytes, starts, folding } = list;
  const indexes = new Map<string, number>();
  for (const needle of trie.distinct) {
    let text = '';
    for (let at = starts[needle]; at < starts[needle + 1]; at += 2)
      text += String.fromCharCode(bytes[at] | (bytes[at + 1] << 8));
    indexes.set(text, needle);
  }
  // Each letter is a class of the cases that fold to it, so the flag `i` and its own rules play no part.
  const cases = new Map<string, string>();
  for (const [other, unit] of folding?.characterFolds ?? []) {
    const letter = String.fromCharCode(unit);
    cases.set(letter, (cases.get(letter) ?? letter) + String.fromCharCode(other));
  }
  return { regExp: new RegExp(sourceOf([...indexes.keys()].sort(), 0, cases), 'g'), indexes };
}

/** For sorted `texts` that share their first `depth` units, the rest as a tree: `he`, `hers` and `she` give `he(?:rs|)|she`. */
function sourceOf(texts: string[], depth: number, cases: Map<string, string>): string {
  const branches: string[] = [];
  const endsHere = texts[0].length === depth;
  for (let first = endsHere ? 1 : 0, stop = first; first < texts.length; first = stop) {
    const unit = texts[first][depth];
    while (stop < texts.length && texts[stop][depth] === unit) stop++;
    const source = cases.has(unit) ? `[${cases.get(unit)}]` : unicodeEscape(unit);
    branches.push(source + sourceOf(texts.slice(first, stop), depth + 1, cases));
  }
  if (endsHere) branches.push('');
  return branches.length > 1 ? `(?:${branches.join('|')})` : branches[0];
}
