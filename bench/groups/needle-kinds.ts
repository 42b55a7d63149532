// Wildcards in a real executable, and ignoring accents.

import { readFileSync } from 'node:fs';
import { compile } from 'boyer-moore-wasm';
import { compileSet } from 'boyer-moore-wasm/set';
import { geometricMean, race, raceAlike } from '../race.js';
import { jobRatios, printJob, printJobHeader, printSummary } from '../report.js';
import { pickPieces, pickWords, SET_HAYSTACK_SIZE } from '../sets/cases.js';
import { fillWith, HAYSTACK_SIZE, type Source, seededRandom, type Workload } from '../workload.js';

const HEX = { encoding: 'hex' };
/** A call after a move, and the start of a function, in x86-64. */
const WRITTEN_SIGNATURES = ['48 8b ?? ?? e8', '55 48 89 e5 41 5? 41 5?'];
const ACCENTED: Readonly<Record<string, string>> = { a: 'à', e: 'é', i: 'i\u0308', o: 'ô', u: 'ü' };

export async function needleKinds({ sources, seed }: Workload): Promise<void> {
  const executable = readFileSync(process.execPath).subarray(0, HAYSTACK_SIZE);
  const pieces = pickPieces(
    { name: 'executable', bytes: executable, isText: false },
    1000,
    seed,
    5,
    12,
  );
  const random = seededRandom(seed);
  const whole = pieces.map(
    (piece: string): string[] =>
      Buffer.from(piece, 'latin1').toString('hex').match(/../g) as string[],
  );
  // Each has a gap of one to three bytes inside it, where an operand would stand.
  const signatures = whole.map((bytes: string[]): string => {
    const start = 1 + random(bytes.length - 3);
    return [...bytes]
      .fill('??', start, Math.min(start + 1 + random(3), bytes.length - 1))
      .join(' ');
  });
  printJobHeader();
  const ratios = await singleSignatures(executable, [
    ...WRITTEN_SIGNATURES,
    ...signatures.slice(0, 8),
  ]);
  const counting = (needles: string[], options: object, haystack: Uint8Array) => {
    const set = compileSet(needles, options);
    return {
      run: () => set.count(haystack),
      expected: compileSet(needles, { ...options, engine: 'js' }).count(haystack),
    };
  };
  const head = executable.subarray(0, SET_HAYSTACK_SIZE);
  const gapless = whole.map((bytes: string[]): string => bytes.join(''));
  printJob(
    '1,000 signatures in 16 MiB',
    'the same without gaps',
    await race({ ours: counting(signatures, HEX, head), theirs: counting(gapless, HEX, head) }),
  );

  const source = sources.find(({ isText }: Source): boolean => isText);
  for (const [label, bytes] of source ? textsWithAccents(source) : []) {
    const words = pickWords(source as Source, 1000, seed);
    const seconds = await race(
      { ours: counting(words, { ignoreAccents: true }, bytes), theirs: counting(words, {}, bytes) },
      9,
    );
    printJob(`\`ignoreAccents\`, 1,000 words, ${label}`, 'the same set without it', seconds);
  }
  printSummary('one signature over a RegExp', ratios);
  jobRatios.set('signatures over RegExp', geometricMean(ratios));
}

async function singleSignatures(
  executable: Buffer,
  signatures: readonly string[],
): Promise<number[]> {
  const text = executable.toString('latin1');
  const ratios: number[] = [];
  for (const signature of signatures) {
    const classes = signature.split(' ').map((byte: string): string => {
      if (byte === '??') return '.';
      return byte.endsWith('?') ? `[\\x${byte[0]}0-\\x${byte[0]}f]` : `\\x${byte}`;
    });
    const expression = new RegExp(classes.join(''), 'gs');
    const searcher = compile(signature, HEX);
    const seconds = await raceAlike({
      theirs(): number {
        let count = 0;
        while (expression.test(text)) count++;
        return count;
      },
      ours: () => searcher.count(executable, { overlapping: false }),
    });
    printJob(`\`${signature}\` in 64 MiB of the executable`, 'a `RegExp` on latin1', seconds);
    ratios.push(seconds.theirs / seconds.ours);
  }
  return ratios;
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
