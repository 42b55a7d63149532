// Streams whose chunks are a line or a token, against what people write for them by hand.

import { Transform, type TransformCallback } from 'node:stream';
import { createReplaceStream } from 'boyer-moore-wasm/node';
import { compileSet } from 'boyer-moore-wasm/set';
import { Scanner } from 'boyer-moore-wasm/stream';
import { raceAlike } from '../race.js';
import { printJob } from '../report.js';
import { through } from '../streams.js';
import { cut, type Source, seededRandom } from '../workload.js';

const STOPS = ['\n\nUser:', '</answer>', '<|end|>', 'Observation:'];
const ROUNDS = 11;

export async function maskingSecrets(log: string, seed: number): Promise<void> {
  const random = seededRandom(seed);
  const token = (length: number): string =>
    Array.from({ length }, () => random(36).toString(36)).join('');
  const secrets = Array.from({ length: 50 }, (): string => token(16 + random(25)));
  const text = log
    .slice(0, 4e6)
    .replaceAll('"error"', (): string => secrets[random(secrets.length)]);
  const chunks = cut(Buffer.from(text), 80);
  const set = compileSet(secrets);
  const seconds = await raceAlike(
    {
      theirs: () => through(chunks, maskByRegExp(secrets)),
      ours: () => through(chunks, createReplaceStream(set, '***')),
    },
    ROUNDS,
  );
  printJob(
    '`createReplaceStream`, 50 secrets, chunks of 80 bytes',
    'a `Transform` with a `RegExp`',
    seconds,
  );
}

/** It holds back one character less than the longest secret. */
function maskByRegExp(secrets: readonly string[]): Transform {
  const expression = new RegExp(secrets.join('|'), 'g');
  const held = Math.max(...secrets.map(({ length }: string): number => length)) - 1;
  let tail = '';
  return new Transform({
    transform(chunk: Buffer, _: string, done: TransformCallback): void {
      const text = (tail + chunk).replace(expression, '***');
      tail = text.slice(-held);
      done(null, text.slice(0, -held));
    },
    flush: (done: TransformCallback): void => done(null, tail),
  });
}

export async function stopSequences({ bytes }: Source): Promise<void> {
  const text = new TextDecoder()
    .decode(bytes.subarray(0, 400_000))
    .replace(
      new RegExp(STOPS.map((stop: string) => stop.replaceAll('|', '\\|')).join('|'), 'g'),
      '',
    );
  const tokens = text.match(/\s?\S{1,4}|\s+/g) as string[];
  const set = compileSet(STOPS);
  const seconds = await raceAlike(
    {
      theirs: () => showByHand(tokens),
      ours(): number {
        const scanner = new Scanner(set, { text: true });
        let sum = 0;
        for (const token of tokens) {
          if (scanner.push(token).offsets.length > 0) break;
          sum += scanner.decided;
        }
        return sum;
      },
    },
    ROUNDS,
  );
  printJob(
    '`Scanner` with `text`, 4 stop sequences, tokens of about 4 characters',
    '`indexOf` and `endsWith`',
    seconds,
  );
}

/** Gives the sum, over all tokens, of how much is safe to show. It keeps only what is not. */
function showByHand(tokens: readonly string[]): number {
  const starts = STOPS.map((stop: string): string[] =>
    Array.from(stop, (_: string, length: number) => stop.slice(0, length)),
  );
  let [pending, shown, sum] = ['', 0, 0];
  for (const token of tokens) {
    pending += token;
    if (STOPS.some((stop: string): boolean => pending.indexOf(stop) >= 0)) break;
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
