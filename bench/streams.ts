// What the jobs on streams share.

import { Readable, type Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Build } from './build.js';
import { alternation } from './by-hand.js';
import type { Run } from './race.js';
import { cut, seededRandom } from './workload.js';

/** As Chromium and curl write them. */
export const BOUNDARIES = [
  '----WebKitFormBoundary7MA4YWxkTrZu0gW',
  '------------------------Xq3bTz81KfLw0aVn5cRd2y',
];

/** What ends a language model's answer. */
export const STOPS = ['\n\nUser:', '</answer>', '<|end|>', 'Observation:'];

type Piece = { readonly length: number };

/** Takes the chunks through Node's `pipeline`, and gives the sum of what comes out, by default of its lengths. */
export async function through(
  chunks: readonly Uint8Array[],
  transform: unknown,
  measure: (piece: Piece) => number = ({ length }: Piece): number => length,
): Promise<number> {
  let total = 0;
  const sink = new Writable({
    objectMode: true,
    write(piece: Piece, _: string, done: () => void): void {
      total += measure(piece);
      done();
    },
  });
  await pipeline(Readable.from(chunks), transform as Transform, sink);
  return total;
}

/** Writes the needles over `count` places of the haystack, one in each of as many equal parts. */
export function scatter(needles: Buffer[], count: number, haystack: Buffer, seed: number): Buffer {
  const random = seededRandom(seed);
  for (const part of cut(haystack, haystack.length / count)) {
    const needle = needles[random(needles.length)];
    part.set(needle, random(part.length - needle.length));
  }
  return haystack;
}

/** As a language model cuts a text: into pieces of about 4 characters. */
export function tokensOf(text: string): string[] {
  return text.match(/\s?\S{1,4}|\s+/g) as string[];
}

export function withoutStops(text: string): string {
  return text.replace(alternation(STOPS, 'g'), '');
}

/** Tokens of 16 to 40 letters and digits. */
export function fiftySecrets(seed: number): string[] {
  const random = seededRandom(seed);
  return Array.from({ length: 50 }, (): string =>
    Array.from({ length: 16 + random(25) }, (): string => random(36).toString(36)).join(''),
  );
}

/** What `showUntilStop` does by hand. */
export function scanUntilStop({ compileSet, Scanner }: Build, chunks: readonly string[]): Run {
  const set = compileSet(STOPS);
  return (): number => {
    const scanner = new Scanner(set, { text: true });
    let sum = 0;
    for (const chunk of chunks) {
      if (scanner.push(chunk).offsets.length > 0) break;
      sum += scanner.decided;
    }
    return sum;
  };
}
