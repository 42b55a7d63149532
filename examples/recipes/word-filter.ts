import { compileSet } from 'boyer-moore-wasm/set';

/** Gives a function that stars out each blocked word, unless it lies inside an allowed one. */
export function createFilter(
  blocked: readonly string[],
  allowed: readonly string[],
): (text: string) => string {
  const blockedSet = compileSet(blocked.flatMap(spell), { ignoreCase: true, ignoreAccents: true });
  // Accents count here, or to allow `cono` would be to allow `coño`.
  const allowedSet = compileSet(allowed.flatMap(spell), { ignoreCase: true });
  return (text: string): string => {
    const { offsets, lengths } = allowedSet.findAll(text);
    let [clean, next, allowedUntil] = ['', 0, 0];
    for (const { offset, length } of blockedSet.matches(text)) {
      for (; next < offsets.length && offsets[next] <= offset; next++)
        allowedUntil = Math.max(allowedUntil, offsets[next] + lengths[next]);
      if (offset + length > allowedUntil)
        clean = (clean + text.slice(clean.length, offset)).padEnd(offset + length, '*');
    }
    return clean + text.slice(clean.length);
  };
}

/** A word with its accents composed, and decomposed. A blank entry gives nothing. */
function spell(entry: string): string[] {
  const word = entry.trim();
  return /\P{M}/u.test(word) ? [word.normalize('NFC'), word.normalize('NFD')] : [];
}
