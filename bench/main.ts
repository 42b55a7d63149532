import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { raceInChromium } from './browser/chromium.js';
import { loadBuild } from './build.js';
import { drawBuffers } from './charts/buffers.js';
import { drawJobs } from './charts/jobs.js';
import { buffers } from './groups/buffers.js';
import { calls } from './groups/calls.js';
import { files } from './groups/files.js';
import { footprint, printBundleSizes } from './groups/footprint.js';
import { ladder } from './groups/ladder.js';
import { lines } from './groups/lines.js';
import { needleKinds } from './groups/needle-kinds.js';
import { options } from './groups/options.js';
import { pieces } from './groups/pieces.js';
import { repetitive } from './groups/repetitive.js';
import { sets } from './groups/sets.js';
import { streams } from './groups/streams.js';
import { strings } from './groups/strings.js';
import { type Job, type Results, raceJobs, type Setup } from './job.js';
import { type Comparison, headlineFigures, printHeader, printRow, times } from './report.js';
import { builtInSources, fileSource } from './sources.js';
import type { Workload } from './workload.js';

/** `folder` is empty, and is removed when the group has run. */
type Group = (workload: Workload, folder: string) => Iterable<Job>;

const GROUPS: Readonly<Record<string, Group>> = {
  ladder,
  calls,
  pieces,
  lines,
  buffers,
  repetitive,
  strings,
  options,
  sets,
  'needle-kinds': needleKinds,
  streams,
  footprint,
  files,
};
const GROUP_NAMES = [...Object.keys(GROUPS), 'browser'];
const USAGE = `Usage: npm run bench -- [GROUP...] [--only TEXT] [--file PATH]... [--seed N]
         [--commit COMMIT] [--against COMMIT] [--charts FOLDER]
Groups: ${GROUP_NAMES.join(', ')}`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    file: { type: 'string', multiple: true },
    seed: { type: 'string', default: '1' },
    commit: { type: 'string' },
    against: { type: 'string' },
    charts: { type: 'string' },
  },
});
const chosen = positionals.length > 0 ? positionals : GROUP_NAMES;
if (!chosen.every((name: string) => GROUP_NAMES.includes(name)) || !/^\d+$/.test(values.seed)) {
  console.error(USAGE);
  process.exit(2);
}

const workload: Workload = {
  sources: values.file?.map(fileSource) ?? builtInSources(),
  seed: Number(values.seed),
};
const setup: Setup = {
  build: await loadBuild(values.commit),
  rival: values.against === undefined ? undefined : await loadBuild(values.against),
  only: values.only,
};
const host = process.versions.bun ? `Bun ${process.versions.bun}` : `Node ${process.version}`;
const machine = `${cpus().length} cores of ${cpus()[0].model}`;
console.log(`${setup.build.name} in ${host}, ${machine}, seed ${workload.seed}`);

const all: Comparison[] = [];
for (const name of chosen) {
  console.log(`\n## ${name}`);
  const { comparisons, failures } = await raceGroup(name);
  all.push(...comparisons);
  if (failures.length > 0) process.exitCode = 1;
  if (name === 'footprint') printBundleSizes(setup);
  if (name === 'buffers') draw('buffers.svg', () => drawBuffers(comparisons));
}

const headlines = headlineFigures(all);
if (headlines.length > 0) {
  console.log("\n## the README's table");
  printHeader('job', 'against', 'ratio');
  for (const { job, against, ratio } of headlines) printRow(job, against, times(ratio));
  draw('jobs.svg', () => drawJobs(headlines));
}

async function raceGroup(name: string): Promise<Results> {
  const folder = mkdtempSync(join(tmpdir(), 'boyer-moore-'));
  try {
    if (name === 'browser') return await raceInChromium(workload, folder, setup);
    return await raceJobs(GROUPS[name](workload, folder), setup);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A chart shows the peers on all of its jobs. */
function draw(file: string, drawChart: () => string): void {
  if (values.charts && !setup.rival && !setup.only)
    writeFileSync(join(values.charts, file), drawChart());
}
