// Long strings against `String#indexOf`. Free of Node's modules, so that browsers share it.

import { findAll } from 'boyer-moore-wasm';
import { checksum, raceAlike } from '../race.js';
import { compared, printHeader, printRow, printSummary } from '../report.js';
import {
  fillWith,
  HAYSTACK_SIZE,
  indexOfLoop,
  NEEDLE_LENGTHS,
  needleStart,
  type Source,
  type Workload,
} from '../workload.js';

export async function strings({ sources, seed }: Workload): Promise<void> {
  const ratios: number[] = [];
  printHeader('G code units/s', 'needle', 'findAll', 'String#indexOf', 'ratio');
  for (const source of sources.filter(({ isText }: Source): boolean => isText)) {
    const text = new TextDecoder().decode(fillWith(new Uint8Array(HAYSTACK_SIZE), source));
    for (const length of NEEDLE_LENGTHS) {
      const start = needleStart(text.length, length, seed);
      const needle = text.slice(start, start + length);
      const { ours, theirs } = await raceAlike({
        theirs: () => checksum(indexOfLoop(text, needle)),
        ours: () => checksum(findAll(text, needle)),
      });
      ratios.push(theirs / ours);
      printRow(source.name, `${length}`, ...compared(text.length, ours, theirs));
    }
  }
  printSummary('findAll over String#indexOf', ratios);
}
