// What an option costs one needle, beside the plain search of the same bytes.

import type { CompileOptions } from 'boyer-moore-wasm';
import type { Build } from '../build.js';
import { countByRegExp, wholeWordExpression } from '../by-hand.js';
import type { Job, Peer } from '../job.js';
import { checksum, type Run } from '../race.js';
import {
  fillWith,
  firstTexts,
  HAYSTACK_SIZE,
  NEEDLE_LENGTHS,
  needleStart,
  type Source,
  type Workload,
  wordsByFrequency,
} from '../workload.js';

const LOOP_SIZE = 4 * 1024 * 1024;
const LOOP_OPTIONS: Readonly<Record<string, CompileOptions>> = {
  'no option': {},
  '`ignoreCase`': { ignoreCase: true },
  '`ignoreAccents`': { ignoreAccents: true },
  '`wholeWord`': { wholeWord: true },
  'a `RegExp` for `wholeWord`': { wholeWord: /\p{L}/u },
  'all three': { ignoreCase: true, ignoreAccents: true, wholeWord: true },
};

export function* options(workload: Workload): Iterable<Job> {
  const haystack = Buffer.alloc(HAYSTACK_SIZE);
  for (const source of firstTexts(workload, 2)) {
    const text = fillWith(haystack, source).toString();
    const words = wordsByFrequency(source);
    const finding = (needle: string, chosen: object, expression: RegExp): Omit<Job, 'name'> => ({
      bytes: HAYSTACK_SIZE,
      expected: (): number => countByRegExp(text, expression),
      ours:
        ({ findAll }: Build): Run =>
        () =>
          findAll(haystack, needle, chosen).length,
      peers: ({ findAll }: Build): Peer[] => [
        {
          name: 'our plain search',
          run: () => findAll(haystack, needle).length,
          expected: countByRegExp(text, overlapping(needle, 'gu')),
        },
      ],
    });
    const needles = [
      ...NEEDLE_LENGTHS.map((length: number): [string, string] => [
        `${length} bytes`,
        wholeCharacters(source.bytes, length, workload.seed),
      ]),
      ['a common word', words[3]],
      ['a rare word', words[words.length - 1]],
    ];
    for (const [name, needle] of needles)
      yield {
        ...finding(needle, { ignoreCase: true }, overlapping(needle, 'giu')),
        series: `\`ignoreCase\` on ${source.name} bytes`,
        name,
      };
    const word = words[20];
    yield {
      ...finding(word, { wholeWord: true }, wholeWordExpression(word)),
      name: `\`wholeWord\` on ${source.name} bytes, a common word`,
    };
    yield countingWholeWords(source, haystack.subarray(0, HAYSTACK_SIZE / 4), words[0]);
    yield* indexOfLoops(source, haystack.subarray(0, LOOP_SIZE), word);
    yield {
      name: `\`matches\` on ${source.name} bytes, a common word`,
      bytes: HAYSTACK_SIZE,
      ours:
        ({ matches }: Build): Run =>
        () =>
          [...matches(haystack, word)].length,
      peers: ({ findAll }: Build): Peer[] => [
        { name: 'our `findAll`', run: () => findAll(haystack, word).length },
      ],
    };
  }
}

/** A loop pays for a call at each match, but must not pay for text beyond the next one. */
function* indexOfLoops(source: Source, bytes: Buffer, word: string): Iterable<Job> {
  for (const [column, haystack] of Object.entries({ bytes, string: bytes.toString() }))
    for (const [name, chosen] of Object.entries(LOOP_OPTIONS))
      yield {
        series: `an \`indexOf\` loop in ${source.name}, a common word`,
        name,
        column,
        bytes: bytes.length,
        ours({ compile }: Build): Run {
          const searcher = compile(word, chosen);
          return (): number => {
            const offsets: number[] = [];
            for (let at = -1; (at = searcher.indexOf(haystack, at + 1)) >= 0; ) offsets.push(at);
            return checksum(offsets);
          };
        },
        peers: ({ findAll }: Build): Peer[] => [
          { name: 'our `findAll`', run: () => checksum(findAll(haystack, word, chosen)) },
        ],
      };
}

function countingWholeWords({ name }: Source, haystack: Buffer, word: string): Job {
  const text = haystack.toString();
  return {
    name: `\`count\` with \`wholeWord\` in 16 MiB of ${name}, the commonest word`,
    bytes: haystack.length,
    expected: (): number => countByRegExp(text, wholeWordExpression(word)),
    ours:
      ({ count }: Build): Run =>
      () =>
        count(haystack, word, { wholeWord: true }),
    peers: ({ count }: Build): Peer[] => [
      {
        name: 'our plain search',
        run: () => count(haystack, word),
        expected: countByRegExp(text, overlapping(word, 'gu')),
      },
    ],
  };
}

function wholeCharacters(bytes: Uint8Array, length: number, seed: number): string {
  let start = needleStart(bytes.length, length, seed);
  while ((bytes[start] & 0xc0) === 0x80) start--;
  return new TextDecoder().decode(bytes.subarray(start, start + length), { stream: true });
}

/** It consumes only the first character, so it finds matches that overlap. */
function overlapping(needle: string, flags: string): RegExp {
  const [first, ...rest] = [...needle].map(
    (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
  return new RegExp(`${first}(?=${rest.join('')})`, flags);
}
