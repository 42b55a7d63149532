import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CELLS } from './against/cells.js';
import { raceBuilds } from './against/race-builds.js';
import { drawBuffers } from './charts/buffers.js';
import { drawJobs } from './charts/jobs.js';
import { browser } from './groups/browser.js';
import { buffers } from './groups/buffers.js';
import { cliffs } from './groups/cliffs.js';
import { files } from './groups/files.js';
import { footprint } from './groups/footprint.js';
import { hyperscan } from './groups/hyperscan.js';
import { ignoreCase } from './groups/ignore-case.js';
import { jobs } from './groups/jobs.js';
import { lines } from './groups/lines.js';
import { needleKinds } from './groups/needle-kinds.js';
import { pieces } from './groups/pieces.js';
import { repetitive } from './groups/repetitive.js';
import { sets } from './groups/sets.js';
import { streams } from './groups/streams.js';
import { strings } from './groups/strings.js';
import { headlines } from './headlines.js';
import { printHeader, printRow, times } from './report.js';
import { builtInSources, fileSource } from './sources.js';
import type { Workload } from './workload.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    file: { type: 'string', multiple: true },
    seed: { type: 'string', default: '1' },
    charts: { type: 'string' },
    against: { type: 'string' },
  },
});

const WITH_PEERS: Record<string, (workload: Workload) => Promise<void>> = {
  jobs,
  pieces,
  lines,
  async buffers(workload: Workload): Promise<void> {
    const cells = await buffers(workload);
    if (values.charts) writeFileSync(join(values.charts, 'buffers.svg'), drawBuffers(cells));
  },
  cliffs,
  repetitive,
  strings,
  'ignore-case': ignoreCase,
  sets,
  hyperscan,
  'needle-kinds': needleKinds,
  streams,
  footprint,
  files,
  browser,
};

const { against } = values;
const GROUPS: typeof WITH_PEERS = against
  ? Object.fromEntries(
      Object.keys(CELLS).map((name: string) => [name, raceBuilds.bind(undefined, against, name)]),
    )
  : WITH_PEERS;

const chosen = positionals.length > 0 ? positionals : Object.keys(GROUPS);
if (
  !chosen.every((name: string): boolean => Object.hasOwn(GROUPS, name)) ||
  !/^\d+$/.test(values.seed)
) {
  console.error(
    'Usage: npm run bench -- [GROUP...] [--file PATH]... [--seed N] [--charts FOLDER] [--against COMMIT]',
  );
  console.error(`Groups: ${Object.keys(GROUPS).join(', ')}`);
  process.exit(2);
}

const workload = {
  sources: values.file?.map(fileSource) ?? builtInSources(),
  seed: Number(values.seed),
};
const host = process.versions.bun ? `Bun ${process.versions.bun}` : `Node ${process.version}`;
console.log(`${host}, ${cpus().length} cores of ${cpus()[0].model}, seed ${workload.seed}`);
for (const name of chosen) {
  console.log(`\n## ${name}`);
  await GROUPS[name](workload);
}

const summary = headlines();
if (summary.length > 0) {
  printHeader('job', 'against', 'ratio');
  for (const { job, against, ratio } of summary) printRow(job, against, times(ratio));
  if (values.charts) writeFileSync(join(values.charts, 'jobs.svg'), drawJobs(summary));
}
