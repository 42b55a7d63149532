// Sets beside native Hyperscan, which is optional: Debian's libhyperscan-dev, and a C compiler.

import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileSet } from 'boyer-moore-wasm/set';
import { ROOT } from '../process.js';
import { geometricMean, race } from '../race.js';
import { compared, jobRatios, printHeader, printRow, printSummary } from '../report.js';
import { listsPeopleLoad, SET_HAYSTACK_SIZE } from '../sets/cases.js';
import { withTemporaryFolder } from '../temporary-file.js';
import { fillWith, type Workload } from '../workload.js';

const ROUNDS = 9;

export function hyperscan(workload: Workload): Promise<void> {
  return withTemporaryFolder(async (folder: string): Promise<void> => {
    const [driver, list, text] = ['driver', 'list', 'text'].map((name: string) =>
      join(folder, name),
    );
    if (
      spawnSync('cc', ['-O2', '-o', driver, join(ROOT, 'bench/sets/hyperscan.c'), '-lhs'])
        .status !== 0
    )
      return console.log(
        'Hyperscan is absent. To race it too: apt-get install gcc libhyperscan-dev',
      );
    const ratios: number[] = [];
    printHeader('needles', 'count', 'matches', 'GB/s', 'Hyperscan', 'ratio');
    for (const { label, source, needles } of listsPeopleLoad(workload)) {
      const haystack = fillWith(Buffer.alloc(SET_HAYSTACK_SIZE), source);
      writeFileSync(text, haystack);
      writeFileSync(list, Buffer.concat(needles.flatMap(withLength)));
      const [expected, theirs] = execFileSync(driver, [list, text, `${ROUNDS}`])
        .toString()
        .split(' ')
        .map(Number);
      const set = compileSet(needles);
      const { ours } = await race({ ours: { run: () => set.count(haystack), expected } }, ROUNDS);
      ratios.push(theirs / ours);
      printRow(
        label,
        `${needles.length}`,
        `${expected}`,
        ...compared(haystack.length, ours, theirs),
      );
    }
    printSummary('sets over Hyperscan', ratios);
    jobRatios.set('sets over Hyperscan', geometricMean(ratios));
  });
}

function withLength(needle: string): Uint8Array[] {
  const bytes = Buffer.from(needle);
  return [new Uint8Array(Uint32Array.of(bytes.length).buffer), bytes];
}
