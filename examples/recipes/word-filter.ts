import { compileSet } from 'boyer-moore-wasm/set';

/** Gives a function that stars out each blocked word, unless it lies inside an allowed one. */
export function createFilter(blocked: string[], allowed: string[]): (text: string) => string {
  const words = compileSet([...allowed, ...blocked], { ignoreCase: true, ignoreAccents: true });
  return (text: string): string => {
    let clean = '';
    let allowedUntil = 0;
    // Matches come by offset and the longest first, so an allowed word comes before those in it.
    for (const { offset, length, index } of words.matches(text)) {
      const end = offset + length;
      if (index < allowed.length) allowedUntil = Math.max(allowedUntil, end);
      else if (end > allowedUntil)
        clean = (clean + text.slice(clean.length, offset)).padEnd(end, '*');
    }
    return clean + text.slice(clean.length);
  };
}
