import { compileSet } from 'boyer-moore-wasm/set';

/**
 * Call this once for each query, and its result for each row. That shows `text` in `target` with the
 * query's words marked. Nothing in either can become markup.
 */
export function createHighlighter(query: string): (target: Element, text: string) => void {
  // An accent by itself, as while typing, is no word.
  const words = query.split(/\s+/).filter((word: string): boolean => /\P{M}/u.test(word));
  const set = compileSet(words, { ignoreCase: true, ignoreAccents: true });
  return (target: Element, text: string): void => {
    const { offsets, lengths } = set.findAll(text, { merge: true });
    target.textContent = text.slice(0, offsets[0]);
    offsets.forEach((start: number, place: number): void => {
      const end = start + lengths[place];
      const mark = document.createElement('mark');
      mark.textContent = text.slice(start, end);
      target.append(mark, text.slice(end, offsets[place + 1]));
    });
  };
}
