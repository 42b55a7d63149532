// Prints results as Markdown, ready for docs/performance.md. Free of Node's modules.

import { sumOf, type Timing } from './race.js';

export interface JobLabel {
  readonly name: string;
  /** What a run goes through. With one of these a figure is in GB/s or in ns a call; else in ms. */
  readonly bytes?: number;
  readonly calls?: number;
  /** The jobs of a series get a mean. Those with a column also get a table by name and column. */
  readonly series?: string;
  readonly column?: string;
}

export interface PeerLabel {
  readonly name: string;
  /** The peer is out of its depth in this job, which is left out of its mean. */
  readonly isAside?: boolean;
}

export interface Comparison {
  readonly job: JobLabel;
  readonly ours: Timing;
  /** Absent for a job that has no peer. */
  readonly theirs?: PeerLabel & Timing;
}

type Paired = Required<Comparison>;

export function titleOf({ series, name, column }: JobLabel): string {
  return [series, name, column].filter(Boolean).join(': ');
}

export function printHeader(...columns: string[]): void {
  console.log('');
  printRow(...columns);
  console.log(`|${'---|'.repeat(columns.length)}`);
}

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printJobHeader(): void {
  printHeader('job', 'result', 'ours', 'against', 'theirs', 'ratio');
}

export function printComparison(title: string, { job, ours, theirs }: Comparison): void {
  const against = theirs
    ? [theirs.name, describe(job, theirs), times(ratioOf({ job, ours, theirs }))]
    : ['–', '–', '–'];
  printRow(title, `${ours.result}`, describe(job, ours), ...against);
}

/** Prints the table and the mean of each series, and against another build the mean of all. */
export function printSummaries(comparisons: readonly Comparison[], rival?: string): void {
  const paired = comparisons.filter(isPaired);
  const series = groupBy(
    paired.filter(({ job, theirs }: Paired): boolean => !!job.series && !theirs.isAside),
    ({ job, theirs }: Paired): string => `${job.series}, over ${theirs.name}`,
  );
  for (const [title, members] of series) if (members[0].job.column) printGrid(title, members);
  if (rival && paired.length > 0) series.set(`the whole group, over ${rival}`, paired);
  if (series.size > 0) printHeader('series', 'ours', 'theirs', 'mean', 'worst', 'best');
  for (const [title, members] of series) {
    const ratios = members.map(ratioOf);
    const speeds = (['ours', 'theirs'] as const).map((side: 'ours' | 'theirs'): string =>
      members.every(({ job }: Paired): boolean => job.bytes !== undefined)
        ? `${figure(geometricMean(members.map((own: Paired): number => speedOf(own.job, own[side]))))} GB/s`
        : '–',
    );
    const range = [geometricMean(ratios), Math.min(...ratios), Math.max(...ratios)];
    printRow(title, ...speeds, ...range.map(times));
  }
}

function printGrid(title: string, members: readonly Paired[]): void {
  const columns = groupBy(members, ({ job }: Paired): string => job.column ?? '');
  const printMeans = (label: string, isInRow: (cell: Paired) => boolean): void =>
    printRow(
      label,
      ...[...columns.values()].map((cells: Paired[]): string =>
        times(meanRatio(cells.filter(isInRow))),
      ),
    );
  printHeader(title, ...columns.keys());
  const names = new Set(members.map(({ job }: Paired): string => job.name));
  for (const name of names) printMeans(name, ({ job }: Paired): boolean => job.name === name);
  if (names.size > 1) printMeans('mean', (): boolean => true);
}

/** `NaN` if none of them has a peer. */
export function meanRatio(comparisons: readonly Comparison[]): number {
  return geometricMean(comparisons.filter(isPaired).map(ratioOf));
}

/** In GB/s. */
export function speedOf({ bytes = Number.NaN }: JobLabel, { seconds }: Timing): number {
  return bytes / seconds / 1e9;
}

export function times(ratio: number): string {
  return Number.isNaN(ratio) ? '–' : `${figure(ratio)}×`;
}

function describe(job: JobLabel, timing: Timing): string {
  const memory = timing.megabytes === undefined ? '' : `, ${figure(timing.megabytes)} MB`;
  if (job.bytes) return `${figure(speedOf(job, timing))} GB/s${memory}`;
  if (job.calls) return `${figure((1e9 * timing.seconds) / job.calls)} ns${memory}`;
  return `${figure(1000 * timing.seconds)} ms${memory}`;
}

function figure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 1 ? 3 : 2);
}

function isPaired(comparison: Comparison): comparison is Paired {
  return comparison.theirs !== undefined;
}

function ratioOf({ ours, theirs }: Paired): number {
  return theirs.seconds / ours.seconds;
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(sumOf(values, Math.log) / values.length);
}

/** Node 20 has no `Map.groupBy`. */
function groupBy(all: readonly Paired[], keyOf: (item: Paired) => string): Map<string, Paired[]> {
  const groups = new Map<string, Paired[]>();
  for (const item of all) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}
