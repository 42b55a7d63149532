// Runs in Chromium. Its console is shown in the terminal.

import { findAll } from 'boyer-moore-wasm';
import { strings } from '../groups/strings.js';
import { checksum, raceAlike } from '../race.js';
import { compared, printHeader, printRow, printSummary } from '../report.js';
import { cutNeedle, fillWith, HAYSTACK_SIZE, NEEDLE_LENGTHS, type Source } from '../workload.js';

export async function run(names: string[], seed: number): Promise<void> {
  const sources = await Promise.all(
    names.map(async (name: string, index: number): Promise<Source> => {
      const response = await fetch(`/sources/${index}`);
      return { name, bytes: new Uint8Array(await response.arrayBuffer()), isText: true };
    }),
  );
  await bytes(sources[0], seed);
  await strings({ sources, seed });
}

async function bytes(source: Source, seed: number): Promise<void> {
  const haystack = fillWith(new Uint8Array(HAYSTACK_SIZE), source);
  const ratios: number[] = [];
  printHeader(`${source.name}, GB/s`, 'findAll', 'Uint8Array#indexOf and compare', 'ratio');
  for (const length of NEEDLE_LENGTHS) {
    const needle = cutNeedle(source, length, seed);
    const { ours, theirs } = await raceAlike({
      theirs: () => checksum(indexOfAndCompare(haystack, needle)),
      ours: () => checksum(findAll(haystack, needle, { engine: 'wasm' })),
    });
    ratios.push(theirs / ours);
    printRow(`${length} bytes`, ...compared(HAYSTACK_SIZE, ours, theirs));
  }
  printSummary('findAll over the loop', ratios);
}

function indexOfAndCompare(haystack: Uint8Array, needle: Uint8Array): number[] {
  const offsets: number[] = [];
  for (let at = haystack.indexOf(needle[0]); at >= 0; at = haystack.indexOf(needle[0], at + 1)) {
    let matched = 1;
    while (matched < needle.length && haystack[at + matched] === needle[matched]) matched++;
    if (matched === needle.length) offsets.push(at);
  }
  return offsets;
}
