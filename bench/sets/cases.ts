// Lists of needles of each kind, with the text that they are sought in.

import { type Source, seededRandom } from '../workload.js';

export const SET_HAYSTACK_SIZE = 16 * 1024 * 1024;

export interface SetCase {
  readonly label: string;
  readonly source: Source;
  /** For a source that is not text, each character stands for a byte. */
  readonly needles: readonly string[];
}

/** Words cut from the text, or where it has no spaces, short phrases. There may be fewer than `count`. */
export function pickWords(
  source: Source,
  count: number,
  seed: number,
  minLength: number = 6,
): string[] {
  const pattern = new RegExp(
    `\\p{sc=Han}{2,4}|[\\p{sc=Latin}\\p{sc=Cyrillic}]{${minLength},}`,
    'gu',
  );
  const words = [...new Set(new TextDecoder().decode(source.bytes).match(pattern))];
  const random = seededRandom(seed + count);
  return Array.from(
    { length: Math.min(count, words.length) },
    (): string => words.splice(random(words.length), 1)[0],
  );
}

/** More than a text has: those that it has, and then words that join the halves of two. */
export function manyWords(source: Source, count: number, seed: number): string[] {
  const real = pickWords(source, Math.min(count, 5000), seed);
  const words = new Set(real);
  const random = seededRandom(seed);
  for (let attempt = 0; words.size < count && attempt < 20 * count; attempt++) {
    const [first, second] = [real[random(real.length)], real[random(real.length)]];
    words.add(first.slice(0, 3 + random(4)) + second.slice(-3 - random(4)));
  }
  return [...words];
}

/** Pieces of the source, of lengths from `minLength` to `maxLength`. */
export function pickPieces(
  { bytes }: Source,
  count: number,
  seed: number,
  minLength: number,
  maxLength: number,
): string[] {
  const random = seededRandom(seed + count);
  const pieces = new Set<string>();
  for (let attempt = 0; pieces.size < count && attempt < 20 * count; attempt++) {
    const start = random(Math.min(bytes.length, SET_HAYSTACK_SIZE) - maxLength);
    const piece = bytes.subarray(start, start + minLength + random(maxLength - minLength + 1));
    // A run of one byte is no signature.
    if (new Set(piece).size > Math.min(3, minLength / 4)) pieces.add(String.fromCharCode(...piece));
  }
  return [...pieces];
}
