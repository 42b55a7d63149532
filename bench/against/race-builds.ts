// Races the working tree against a build of another commit, in one process.

import { raceAlike } from '../race.js';
import { printHeader, printRow, printSummary, times } from '../report.js';
import { withTemporaryFolder } from '../temporary-file.js';
import type { Workload } from '../workload.js';
import { loadBuild } from './build.js';
import { CELLS } from './cells.js';

const ROUNDS = 9;

export async function raceBuilds(commit: string, group: string, workload: Workload): Promise<void> {
  const builds = { ours: await loadBuild(), theirs: await loadBuild(commit) };
  const ratios: number[] = [];
  printHeader('job', 'working tree, ms', `${commit}, ms`, 'ratio');
  await withTemporaryFolder(async (folder: string): Promise<void> => {
    for (const [label, prepare] of CELLS[group](workload, folder)) {
      let theirs: () => number | Promise<number>;
      try {
        await (theirs = prepare(builds.theirs))();
      } catch (error) {
        console.log(`${commit} cannot do ${label}: ${error}`);
        continue;
      }
      const seconds = await raceAlike({ theirs, ours: prepare(builds.ours) }, ROUNDS);
      ratios.push(seconds.theirs / seconds.ours);
      printRow(
        label,
        1000 * seconds.ours,
        1000 * seconds.theirs,
        times(seconds.theirs / seconds.ours),
      );
    }
  });
  printSummary(`${group} over ${commit}`, ratios);
}
