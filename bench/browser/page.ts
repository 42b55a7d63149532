// Runs in Chromium. Its console is shown in the terminal.

import { findAll } from 'boyer-moore-wasm';
import { countStream } from 'boyer-moore-wasm/stream';
import { strings } from '../groups/strings.js';
import { ignoreCaseOnStrings } from '../jobs/ignore-case-strings.js';
import { checksum, raceAlike } from '../race.js';
import {
  compared,
  printHeader,
  printJob,
  printJobHeader,
  printRow,
  printSummary,
} from '../report.js';
import { pickWords } from '../sets/cases.js';
import { printSetHeader, raceSet } from '../sets/race-set.js';
import { shortStrings } from '../sets/short-strings.js';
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
  printSetHeader();
  for (const count of [5, 30, 100, 1000])
    await raceSet({
      label: `${names[0]} words`,
      source: sources[0],
      needles: pickWords(sources[0], count, seed),
    });
  printJobHeader();
  for (const source of sources.slice(0, 2)) await ignoreCaseOnStrings(source);
  await shortStrings(sources[0], seed);
  await droppedFile();
}

async function droppedFile(): Promise<void> {
  const [file] = (document.querySelector('input') as HTMLInputElement).files as FileList;
  const seconds = await raceAlike(
    {
      async theirs(): Promise<number> {
        const reader = file.stream().getReader();
        let size = 0;
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read())
          size += chunk.value.length;
        return size;
      },
      async ours(): Promise<number> {
        let size = 0;
        // No UTF-8 text holds this byte.
        const found = await countStream(file, 'the\xff', {
          encoding: 'latin1',
          onProgress: (read: number) => (size = read),
        });
        return size + found;
      },
    },
    3,
  );
  printJob('`countStream` on a `File` of 512 MiB', 'only reading `file.stream()`', seconds);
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
