// Wildcards in a real executable, and ignoring accents.

import { readFileSync } from 'node:fs';
import type { Build } from '../build.js';
import { countByRegExp } from '../by-hand.js';
import type { Job, Peer } from '../job.js';
import type { Run } from '../race.js';
import { pickPieces, pickWords, SET_HAYSTACK_SIZE } from '../sets/cases.js';
import { besideAnotherSet } from '../sets/jobs.js';
import {
  fillWith,
  firstTexts,
  HAYSTACK_SIZE,
  type Source,
  seededRandom,
  type Workload,
} from '../workload.js';

const HEX = { encoding: 'hex' };
/** A call after a move, and the start of a function, in x86-64. */
const WRITTEN_SIGNATURES = ['48 8b ?? ?? e8', '55 48 89 e5 41 5? 41 5?'];
const ACCENTED: Readonly<Record<string, string>> = { a: 'à', e: 'é', i: 'i\u0308', o: 'ô', u: 'ü' };

export function* needleKinds(workload: Workload): Iterable<Job> {
  const { seed } = workload;
  const executable = readFileSync(process.execPath).subarray(0, HAYSTACK_SIZE);
  const gapless = pickPieces(
    { name: 'executable', bytes: executable, isText: false },
    1000,
    seed,
    5,
    12,
  ).map((piece: string): string => Buffer.from(piece, 'latin1').toString('hex'));
  const random = seededRandom(seed);
  // Each has a gap of one to three bytes inside it, where an operand would stand.
  const signatures = gapless.map((hex: string): string => {
    const bytes = hex.match(/../g) as string[];
    const start = 1 + random(bytes.length - 3);
    return bytes.fill('??', start, Math.min(start + 1 + random(3), bytes.length - 1)).join(' ');
  });
  yield* singleSignatures(executable, [...WRITTEN_SIGNATURES, ...signatures.slice(0, 8)]);
  const head = executable.subarray(0, SET_HAYSTACK_SIZE);
  yield besideAnotherSet(
    { name: '1,000 signatures in 16 MiB', haystack: head, needles: signatures, options: HEX },
    { name: 'the set without its gaps', haystack: head, needles: gapless, options: HEX },
  );
  for (const source of firstTexts(workload, 1)) {
    const needles = pickWords(source, 1000, seed);
    for (const [label, haystack] of textsWithAccents(source))
      yield besideAnotherSet(
        {
          name: `\`ignoreAccents\`, 1,000 words, ${label}`,
          haystack,
          needles,
          options: { ignoreAccents: true },
        },
        { name: 'the set without it', haystack, needles },
      );
  }
}

function* singleSignatures(executable: Buffer, signatures: readonly string[]): Iterable<Job> {
  const text = executable.toString('latin1');
  for (const signature of signatures) {
    const classes = signature.split(' ').map((byte: string): string => {
      if (byte === '??') return '.';
      return byte.endsWith('?') ? `[\\x${byte[0]}0-\\x${byte[0]}f]` : `\\x${byte}`;
    });
    const expression = new RegExp(classes.join(''), 'gs');
    yield {
      series: 'a signature in 64 MiB of the executable',
      name: `\`${signature}\``,
      bytes: executable.length,
      ours({ compile }: Build): Run {
        const searcher = compile(signature, HEX);
        return () => searcher.count(executable, { overlapping: false });
      },
      peers: (): Peer[] => [
        {
          name: 'a `RegExp` on latin1',
          run: () => countByRegExp(text, expression),
        },
      ],
    };
  }
}

function textsWithAccents(source: Source): [label: string, bytes: Uint8Array][] {
  let due = 0;
  const accented = new TextDecoder()
    .decode(source.bytes)
    .replace(/[aeiou]/g, (vowel: string, at: number): string => {
      if (at < due) return vowel;
      due += 25;
      return ACCENTED[vowel];
    });
  return [
    [`on ${source.name}`, fillWith(Buffer.alloc(SET_HAYSTACK_SIZE), source)],
    ['with an accent in every 25 characters', Buffer.alloc(SET_HAYSTACK_SIZE, accented)],
  ];
}
