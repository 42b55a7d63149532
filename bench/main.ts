import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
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
import { segments } from './groups/segments.js';
import { sets } from './groups/sets.js';
import { streams } from './groups/streams.js';
import { strings } from './groups/strings.js';
import { headlineFigures, isWholeTable, printHeadlines } from './headlines.js';
import { type Job, type Results, raceJobs, type Setup } from './job.js';
import type { Comparison } from './report.js';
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
  segments,
  footprint,
  files,
};
const GROUP_NAMES = [...Object.keys(GROUPS), 'browser'];
const USAGE = `Usage: npm run bench -- [GROUP...] [--only TEXT] [--file PATH]... [--seed N]
         [--commit COMMIT] [--against COMMIT] [--charts FOLDER]
Groups: ${GROUP_NAMES.join(', ')}`;

interface Request {
  readonly groups: readonly string[];
  readonly workload: Workload;
  readonly setup: Setup;
  readonly charts: string | undefined;
}

const { groups, workload, setup, charts } = await readRequest().catch((error: Error): never => {
  console.error(`${error.message.trim()}\n${USAGE}`);
  process.exit(2);
});
const { bun, deno, node } = process.versions;
const host = bun ? `Bun ${bun}` : deno ? `Deno ${deno}` : `Node ${node}`;
const machine = `${cpus().length} cores of ${cpus()[0].model}`;
console.log(`${setup.build.name} in ${host}, ${machine}, seed ${workload.seed}`);

/** Of the groups that ran whole in Node: a mean of some of its jobs is not what a headline names. */
const whole: Comparison[] = [];
let jobCount = 0;
for (const name of groups) {
  console.log(`\n## ${name}`);
  const { comparisons, failures } = await raceGroup(name);
  jobCount += comparisons.length + failures.length;
  if (name === 'footprint') printBundleSizes(setup);
  if (failures.length > 0) process.exitCode = 1;
  else if (setup.only === undefined && name !== 'browser') {
    whole.push(...comparisons);
    if (charts && name === 'buffers')
      writeFileSync(join(charts, 'buffers.svg'), drawBuffers(comparisons));
  }
}
if (jobCount === 0) {
  console.error('No job was run.');
  process.exitCode = 2;
}

const headlines = setup.rival ? [] : headlineFigures(whole);
if (headlines.length > 0) printHeadlines(headlines, host);
if (charts && isWholeTable(headlines)) writeFileSync(join(charts, 'jobs.svg'), drawJobs(headlines));
else if (charts)
  console.log('\nThe chart of the jobs needs every cell of that table, so it is left as it is.');

async function readRequest(): Promise<Request> {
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
  const { only, file, seed, commit, against, charts } = values;
  const unknown = positionals.find((name: string): boolean => !GROUP_NAMES.includes(name));
  if (unknown !== undefined) throw new Error(`There is no group ${unknown}.`);
  if (!/^\d+$/.test(seed)) throw new Error('--seed must be a whole number.');
  if (charts && (only ?? against) !== undefined)
    throw new Error(
      'A chart shows the peers on all jobs, so --charts takes no --only or --against.',
    );
  if (charts) mkdirSync(charts, { recursive: true });
  return {
    groups: positionals.length > 0 ? positionals : GROUP_NAMES,
    workload: { sources: file?.map(fileSource) ?? builtInSources(), seed: Number(seed) },
    setup: {
      build: await loadBuild(commit),
      rival: against === undefined ? undefined : await loadBuild(against),
      only,
    },
    charts,
  };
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
