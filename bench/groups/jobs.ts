// Each job against what a JavaScript programmer would use for it today.

import { firstCalls } from '../jobs/first-call.js';
import { ignoreCaseOnStrings } from '../jobs/ignore-case-strings.js';
import {
  ignoreCaseOnBytes,
  includesOnLines,
  indexOfInALoop,
  oneShotCounts,
  smallCalls,
  smallChunks,
} from '../jobs/one-needle.js';
import { printJobHeader } from '../report.js';
import type { Source, Workload } from '../workload.js';

export async function jobs({ sources, seed }: Workload): Promise<void> {
  // English and Russian, or the first two of a user's texts.
  const texts = sources.filter(({ isText }: Source): boolean => isText).slice(0, 2);
  if (texts.length === 0) return console.log('This group needs a source of UTF-8 text.');
  printJobHeader();
  await firstCalls(texts[0], seed);
  await smallCalls(texts[0], seed);
  await includesOnLines(seed);
  await oneShotCounts(texts[0], seed);
  for (const text of texts) await ignoreCaseOnStrings(text);
  for (const text of texts) await ignoreCaseOnBytes(text);
  await indexOfInALoop(texts[0], seed);
  await smallChunks();
}
