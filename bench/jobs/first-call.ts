// A script's one search: each time is taken inside a new process, after its imports.

import { runModule } from '../process.js';
import { median } from '../race.js';
import { printJob } from '../report.js';
import { withTemporaryFile } from '../temporary-file.js';
import { cutNeedle, fillWith, type Source, wordsByFrequency } from '../workload.js';

const PROCESSES = 9;
const SEARCHES = {
  ours: 'const offsets = findAll(haystack, needle);',
  theirs: `const offsets = [];
    for (let at = -1; (at = haystack.indexOf(needle, at + 1)) >= 0; ) offsets.push(at);`,
};

export async function firstCalls(source: Source, seed: number): Promise<void> {
  const needles = {
    'a word': Buffer.from(wordsByFrequency(source)[40]),
    'a phrase': Buffer.from(cutNeedle(source, 16, seed)),
  };
  for (const mebibytes of [64, 1]) {
    await withTemporaryFile(fillWith(Buffer.alloc(mebibytes << 20), source), 1, (path: string) => {
      for (const [label, needle] of Object.entries(needles)) {
        const runs = Array.from({ length: PROCESSES }, () => [
          timeInNewProcess(SEARCHES.ours, path, needle),
          timeInNewProcess(SEARCHES.theirs, path, needle),
        ]);
        if (runs.some(([ours, theirs]): boolean => ours.result !== theirs.result))
          throw new Error('a first call gave other offsets than Buffer#indexOf');
        const [ours, theirs] = [0, 1].map((side: number): number =>
          median(runs.map((run): number => run[side].seconds)),
        );
        const job = `a process's first \`findAll\`, ${label} in ${mebibytes} MiB`;
        printJob(job, 'a `Buffer#indexOf` loop', { ours, theirs });
      }
    });
  }
}

function timeInNewProcess(
  search: string,
  path: string,
  needle: Buffer,
): { seconds: number; result: number } {
  const script = `import { readFileSync } from 'node:fs';
    import { findAll } from 'boyer-moore-wasm';
    const haystack = readFileSync(${JSON.stringify(path)});
    // On some machines the first reading of fresh pages takes longer than either search.
    for (let at = 0; at < haystack.length; at += 4096) globalThis.touched = haystack[at];
    const needle = Buffer.from('${needle.toString('hex')}', 'hex');
    const start = performance.now();
    ${search}
    const seconds = (performance.now() - start) / 1000;
    console.log(JSON.stringify({ seconds, result: offsets.reduce((a, b) => a + b, 0) }));`;
  return runModule(script) as { seconds: number; result: number };
}
