import { compileSet } from 'boyer-moore-wasm/set';

/** Shows `text` in `target` with the query's words marked. Nothing in either can become markup. */
export function highlight(target: Element, text: string, query: string): void {
  // An accent by itself, as while typing, is no word.
  const words = query.split(/\s+/).filter((word: string): boolean => /\P{M}/u.test(word));
  const set = compileSet(words, { ignoreCase: true, ignoreAccents: true });
  const content = document.createDocumentFragment();
  let shown = 0;
  for (const { offset, length } of set.matches(text, { merge: true })) {
    const mark = document.createElement('mark');
    mark.textContent = text.slice(offset, offset + length);
    content.append(text.slice(shown, offset), mark);
    shown = offset + length;
  }
  content.append(text.slice(shown));
  target.replaceChildren(content);
}
