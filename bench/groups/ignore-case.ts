import { findAll } from 'boyer-moore-wasm';
import { race } from '../race.js';
import { compared, printHeader, printRow, printSummary } from '../report.js';
import {
  fillWith,
  HAYSTACK_SIZE,
  NEEDLE_LENGTHS,
  needleStart,
  type Source,
  type Workload,
} from '../workload.js';

export async function ignoreCase({ sources, seed }: Workload): Promise<void> {
  const haystack = Buffer.alloc(HAYSTACK_SIZE);
  // English and Russian, or the first two of a user's texts.
  for (const source of sources.filter(({ isText }: Source): boolean => isText).slice(0, 2)) {
    const text = fillWith(haystack, source).toString();
    const ratios: number[] = [];
    printHeader(`${source.name}, GB/s`, 'ignoring case', 'exact', 'ratio');
    for (const length of NEEDLE_LENGTHS) {
      const needle = wholeCharacters(source.bytes, length, seed);
      const contender = (ignoreCase: boolean) => ({
        run: (): number => findAll(haystack, needle, { ignoreCase }).length,
        expected: countByRegExp(text, needle, ignoreCase ? 'giu' : 'gu'),
      });
      const { folded, exact } = await race({ folded: contender(true), exact: contender(false) }, 9);
      ratios.push(exact / folded);
      printRow(`${length} bytes`, ...compared(HAYSTACK_SIZE, folded, exact));
    }
    printSummary(`${source.name}, ignoring case over exact`, ratios);
  }
}

function wholeCharacters(bytes: Uint8Array, length: number, seed: number): string {
  let start = needleStart(bytes.length, length, seed);
  while ((bytes[start] & 0xc0) === 0x80) start--;
  return new TextDecoder().decode(bytes.subarray(start, start + length), { stream: true });
}

function countByRegExp(text: string, needle: string, flags: string): number {
  const [first, ...rest] = [...needle].map(
    (character: string) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
  return text.match(new RegExp(`${first}(?=${rest.join('')})`, flags))?.length ?? 0;
}
