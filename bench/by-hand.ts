// What people write when they have no library. Free of Node's modules, so that browsers share it.

/** Every offset, by a loop over the host's own `indexOf`. */
export function indexOfLoop<Needle>(
  haystack: { indexOf(needle: Needle, from: number): number },
  needle: Needle,
  advance: number = 1,
): number[] {
  const offsets: number[] = [];
  for (let at = haystack.indexOf(needle, 0); at >= 0; at = haystack.indexOf(needle, at + advance)) {
    offsets.push(at);
  }
  return offsets;
}

export function splitBuffer(bytes: Buffer, needle: Buffer): Buffer[] {
  const sought = needle.length === 1 ? needle[0] : needle;
  const pieces: Buffer[] = [];
  let start = 0;
  for (let at: number; (at = bytes.indexOf(sought, start)) >= 0; start = at + needle.length)
    pieces.push(bytes.subarray(start, at));
  pieces.push(bytes.subarray(start));
  return pieces;
}

export function replaceThroughString(bytes: Buffer, needle: string, replacement: string): Buffer {
  return Buffer.from(bytes.toString('latin1').replaceAll(needle, replacement), 'latin1');
}

/** Of two needles at one place it takes the longer, as a set does. */
export function alternation(needles: readonly string[], flags: string): RegExp {
  const escaped = needles
    .toSorted((a: string, b: string): number => b.length - a.length)
    .map((needle: string): string => needle.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'));
  return new RegExp(escaped.join('|'), flags);
}

/** `\b` for any script. The word comes first, so that the host can still skip to it. */
export function wholeWordExpression(word: string): RegExp {
  const wordCharacter = '[\\p{L}\\p{M}\\p{N}_]';
  return new RegExp(`${word}(?<!${wordCharacter}${word})(?!${wordCharacter})`, 'gu');
}

/** `expression` is global. */
export function countByRegExp(text: string, expression: RegExp): number {
  let count = 0;
  while (expression.test(text)) count++;
  return count;
}

export function withoutCaseOrAccents(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** Gives a function that counts the words of a text that are among `words`, in lower case. */
export function wordTagger(words: ReadonlySet<string>): (text: string) => number {
  // Unicode's classes are slow, so a list in ASCII gets one for the Latin script alone.
  const wordPattern = /[^\0-\x7f]/.test([...words].join(''))
    ? /[\p{L}\p{M}\p{N}_]+/gu
    : /[\w\xc0-\xd6\xd8-\xf6\xf8-\u024f]+/g;
  return (text: string): number => {
    let count = 0;
    for (const word of text.toLowerCase().match(wordPattern) ?? []) if (words.has(word)) count++;
    return count;
  };
}

/**
 * Gives a function that replaces the secrets in each chunk, and at the end in none. It holds back
 * one character less than the longest secret.
 */
export function secretMasker(secrets: readonly string[]): (chunk?: Buffer) => Buffer {
  const expression = alternation(secrets, 'g');
  const held = Math.max(...secrets.map(({ length }: string): number => length)) - 1;
  let tail = '';
  return (chunk?: Buffer): Buffer => {
    if (chunk === undefined) return Buffer.from(tail, 'latin1');
    const text = (tail + chunk.toString('latin1')).replace(expression, '***');
    tail = text.slice(-held);
    return Buffer.from(text.slice(0, -held), 'latin1');
  };
}

/** Gives the sum, over the chunks before a stop, of how much is safe to show. It keeps the rest. */
export function showUntilStop(chunks: readonly string[], stops: readonly string[]): number {
  const starts = stops.map(prefixesOf);
  let [pending, shown, sum] = ['', 0, 0];
  for (const chunk of chunks) {
    pending += chunk;
    if (stops.some((stop: string): boolean => pending.indexOf(stop) >= 0)) break;
    let held = 0;
    for (const prefixes of starts) {
      for (let length = Math.min(prefixes.length - 1, pending.length); length > held; length--)
        if (pending.endsWith(prefixes[length])) held = length;
    }
    shown += pending.length - held;
    pending = pending.slice(pending.length - held);
    sum += shown;
  }
  return sum;
}

/**
 * Gives a function that takes each token, and at the end none. It passes the text between the tags to `give` as
 * soon as that is certain, and seeks only the tag that comes next.
 */
export function tagSplitter(
  open: string,
  close: string,
  give: (text: string, isInside: boolean) => void,
): (token?: string) => void {
  const [opens, closes] = [open, close].map(prefixesOf);
  let [pending, isInside] = ['', false];
  return (token?: string): void => {
    pending += token ?? '';
    for (
      let at: number;
      (at = pending.indexOf(isInside ? close : open)) >= 0;
      isInside = !isInside
    ) {
      give(pending.slice(0, at), isInside);
      pending = pending.slice(at + (isInside ? close : open).length);
    }
    const prefixes = isInside ? closes : opens;
    let held = token === undefined ? 0 : Math.min(prefixes.length - 1, pending.length);
    while (held > 0 && !pending.endsWith(prefixes[held])) held--;
    if (held < pending.length) give(pending.slice(0, pending.length - held), isInside);
    pending = pending.slice(pending.length - held);
  };
}

/** The proper ones, by their length. */
function prefixesOf(text: string): string[] {
  return Array.from(text, (_: string, length: number): string => text.slice(0, length));
}

export function countByIndexOf(bytes: Buffer, needle: Buffer): number {
  let count = 0;
  for (let at = -1; (at = bytes.indexOf(needle, at + 1)) >= 0; ) count++;
  return count;
}
