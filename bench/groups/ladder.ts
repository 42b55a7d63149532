// The same jobs at every size, against a few lines by hand. They share one process, so each meets
// code that the others have shaped.

import type { Job } from '../job.js';
import { byteRows } from '../ladder/bytes.js';
import { keystrokes } from '../ladder/keystroke.js';
import { newProcesses } from '../ladder/new-process.js';
import { cutIntoStrings, jobsOnRung, RUNG_INPUT_SIZE, RUNGS } from '../ladder/rungs.js';
import { streamRungs } from '../ladder/streams.js';
import { stringRows } from '../ladder/strings.js';
import { pickWords } from '../sets/cases.js';
import { cut, fillWith, firstTexts, type Workload } from '../workload.js';

const MESSAGES = 2000;
const MESSAGE_SIZE = 80;

export function* ladder(workload: Workload, folder: string): Iterable<Job> {
  const { seed } = workload;
  for (const source of firstTexts(workload, 1)) {
    const bytes = fillWith(Buffer.alloc(RUNG_INPUT_SIZE), source);
    const [onBytes, onStrings] = [byteRows(source), stringRows(source, seed)];
    for (const size of RUNGS) {
      yield* jobsOnRung(onBytes, size, cut(bytes, size));
      yield* jobsOnRung(onStrings, size, cutIntoStrings(bytes, size));
    }
    yield* streamRungs(source, seed);
    const messages = cutIntoStrings(bytes.subarray(0, MESSAGES * MESSAGE_SIZE), MESSAGE_SIZE);
    yield keystrokes(pickWords(source, 5000, seed), messages, seed);
    yield* newProcesses(source, messages, seed, folder);
  }
}
