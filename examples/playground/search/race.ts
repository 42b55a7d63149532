// Times the library beside what a page would do without it: decode the bytes, and run a RegExp.

import type { NeedleSet } from 'boyer-moore-wasm/set';
import type { Matching, Race } from './messages.js';

/** Of a larger file only the start is raced, since the plain way holds all of it as a string. */
const MAX_SIZE = 32_000_000;
const WARM_UP_SIZE = 1_000_000;
const WORD = '[\\p{L}\\p{M}\\p{N}_]';

export async function race(
  file: File,
  set: NeedleSet,
  needles: readonly string[],
  matching: Matching,
): Promise<Race | undefined> {
  const bytes = new Uint8Array(await file.slice(0, MAX_SIZE).arrayBuffer());
  function time(count: (bytes: Uint8Array) => number): [count: number, milliseconds: number] {
    count(bytes.subarray(0, WARM_UP_SIZE));
    const startedAt = performance.now();
    return [count(bytes), performance.now() - startedAt];
  }
  const [count, milliseconds] = time((part: Uint8Array) => set.count(part, { overlapping: false }));
  try {
    const [plainCount, plainMilliseconds] = time(plainCounter(needles, matching));
    return {
      size: bytes.length,
      milliseconds,
      plainMilliseconds,
      countsAgree: count === plainCount,
    };
  } catch {
    // The needles are too many or too long for a RegExp.
    return undefined;
  }
}

function plainCounter(
  needles: readonly string[],
  matching: Matching,
): (bytes: Uint8Array) => number {
  const { encoding, ignoreCase, ignoreAccents, wholeWord } = matching;
  const decoder = new TextDecoder(encoding === 'hex' ? 'latin1' : encoding);
  const simplify = (text: string): string =>
    ignoreAccents ? text.normalize('NFD').replace(/[\u0300-\u036f]/g, '') : text;
  const choices = [...needles]
    .sort((a: string, b: string): number => b.length - a.length)
    .map((needle: string): string =>
      encoding === 'hex' ? hexPattern(needle, decoder) : literal(simplify(needle)),
    )
    .join('|');
  const source = wholeWord ? `(?<!${WORD})(?:${choices})(?!${WORD})` : choices;
  const pattern = new RegExp(source, `g${ignoreCase ? 'i' : ''}${wholeWord ? 'u' : ''}`);
  return (bytes: Uint8Array): number => {
    const text = simplify(decoder.decode(bytes));
    let count = 0;
    while (pattern.test(text)) count++;
    return count;
  };
}

/** Once its gaps are spelt as `??`, each pair of digits becomes the class of the bytes that it stands for. */
function hexPattern(needle: string, decoder: TextDecoder): string {
  const allBytes = Uint8Array.from({ length: 256 }, (_: unknown, byte: number): number => byte);
  const spelt = needle
    .replace(/(^|\s)\?(?!\S)/g, '??')
    .replace(/\[(\d+)\]/g, (_: string, count: string): string => '??'.repeat(Number(count)));
  return spelt.replace(/\s/g, '').replace(/../g, (pair: string): string => {
    const digits = new RegExp(pair.replaceAll('?', '.'), 'i');
    const bytes = allBytes.filter((byte: number) =>
      digits.test(byte.toString(16).padStart(2, '0')),
    );
    return `[${literal(decoder.decode(bytes))}]`;
  });
}

function literal(text: string): string {
  return text.replace(
    /[^\w\x80-\uffff]/g,
    (sign: string): string => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}
