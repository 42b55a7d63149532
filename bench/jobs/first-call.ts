// A script's one search: each time is taken inside a new process, after its imports.

import { raceInNewProcesses } from '../process.js';
import { printJob } from '../report.js';
import { withTemporaryFile } from '../temporary-file.js';
import { cutNeedle, fillWith, type Source, wordsByFrequency } from '../workload.js';

const SEARCHES = {
  ours: 'const result = findAll(haystack, needle);',
  theirs: `const result = [];
    for (let at = -1; (at = haystack.indexOf(needle, at + 1)) >= 0; ) result.push(at);`,
};

export async function firstCalls(source: Source, seed: number): Promise<void> {
  const needles = {
    'a word': Buffer.from(wordsByFrequency(source)[40]),
    'a phrase': Buffer.from(cutNeedle(source, 16, seed)),
  };
  for (const mebibytes of [64, 1]) {
    await withTemporaryFile(fillWith(Buffer.alloc(mebibytes << 20), source), 1, (path: string) => {
      for (const [label, needle] of Object.entries(needles)) {
        const before = `import { readFileSync } from 'node:fs';
          import { findAll } from 'boyer-moore-wasm';
          const haystack = readFileSync(${JSON.stringify(path)});
          // On some machines the first reading of fresh pages takes longer than either search.
          for (let at = 0; at < haystack.length; at += 4096) globalThis.touched = haystack[at];
          const needle = Buffer.from('${needle.toString('hex')}', 'hex');`;
        const job = `a process's first \`findAll\`, ${label} in ${mebibytes} MiB`;
        printJob(job, 'a `Buffer#indexOf` loop', raceInNewProcesses(before, SEARCHES));
      }
    });
  }
}
