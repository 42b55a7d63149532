// The same jobs at every size, against a few lines by hand. They share one process, so each meets
// code that the others have shaped.

import type { Job } from '../job.js';
import { byteRows } from '../ladder/bytes.js';
import { firstUses } from '../ladder/first-use.js';
import { cutIntoStrings, jobsOnRung, RUNG_INPUT_SIZE, RUNGS } from '../ladder/rungs.js';
import { streamRungs } from '../ladder/streams.js';
import { stringRows } from '../ladder/strings.js';
import { cut, fillWith, firstTexts, type Workload } from '../workload.js';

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
    yield* firstUses(source, seed, folder);
  }
}
