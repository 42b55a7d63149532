// A job is defined once, for any build of the library. It is raced against its peers, or against
// the same job on another build. Free of Node's modules, so that browsers share it.

import type { Build } from './build.js';
import { type Contender, medianRound, type Run, race } from './race.js';
import {
  type Comparison,
  type JobLabel,
  type PeerLabel,
  printComparison,
  printJobHeader,
  printSummaries,
  titleOf,
} from './report.js';

/** Enough for the median to pass over a few noisy moments. Slow jobs ask for fewer. */
const ROUNDS = 9;

export interface Job extends JobLabel {
  /** Prepares what is not timed, and gives what is. */
  ours(build: Build): Run;
  peers?(build: Build): Peer[];
  /** The right result, for a job that no peer does in the same way. */
  expected?(build: Build): number;
  readonly rounds?: number;
}

export interface Peer extends Contender, PeerLabel {
  /** The part of the input that a slow peer gets. Its time is scaled to the whole. */
  readonly share?: number;
}

export interface Results {
  readonly comparisons: readonly Comparison[];
  /** The jobs that threw or gave a wrong result, each with its reason. */
  readonly failures: readonly string[];
}

export interface Setup {
  readonly build: Build;
  /** It takes the place of the peers. */
  readonly rival?: Build | undefined;
  /** Leaves out the jobs whose titles do not hold this text. */
  readonly only?: string | undefined;
}

/** Races and prints each job before it asks for the next, so jobs may reuse a haystack. */
export async function raceJobs(jobs: Iterable<Job>, setup: Setup): Promise<Results> {
  const comparisons: Comparison[] = [];
  const failures: string[] = [];
  for (const job of jobs) {
    const title = titleOf(job);
    if (!title.includes(setup.only ?? '')) continue;
    try {
      for (const comparison of await raceJob(job, setup)) {
        if (comparisons.push(comparison) === 1) printJobHeader();
        printComparison(title, comparison);
      }
    } catch (error) {
      // An old commit may lack what one job uses, and the other jobs are still worth racing.
      failures.push(`${title}: ${(error as Error).message.trim().split('\n')[0]}`);
    }
  }
  printSummaries(comparisons, setup.rival?.name);
  for (const failure of failures) console.log(`\nFAILED ${failure}`);
  return { comparisons, failures };
}

async function raceJob(whole: Job, { build, rival }: Setup): Promise<Comparison[]> {
  // The functions hold the job's input, which a comparison must not keep alive.
  const { ours: prepare, peers: findPeers, expected: findExpected, ...job } = whole;
  const expected = findExpected?.(build);
  const peers: Peer[] = rival
    ? [{ name: rival.name, run: prepare(rival) }]
    : (findPeers?.(build) ?? []);
  const [ours, ...timings] = await race(
    [{ name: build.name, run: prepare(build) }, ...peers].map(
      (contender: Contender): Contender => ({ expected, ...contender }),
    ),
    job.rounds ?? ROUNDS,
  );
  if (peers.length === 0) return [{ job, ours: ours[medianRound(ours)] }];
  return peers.map(({ run: _, ...peer }: Peer, index: number): Comparison => {
    const round = medianRound(ours, timings[index]);
    const theirs = timings[index][round];
    const seconds = theirs.seconds / (peer.share ?? 1);
    return { job, ours: ours[round], theirs: { ...peer, ...theirs, seconds } };
  });
}
