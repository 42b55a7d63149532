// Prints results as Markdown, ready for docs/performance.md.

import { geometricMean } from './race.js';

export type Cell = string | number;

function figure(value: number): string {
  if (Number.isNaN(value)) return '–';
  return value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 1 ? 3 : 2);
}

export function times(ratio: number): string {
  return Number.isNaN(ratio) ? '–' : `${figure(ratio)}×`;
}

export function gigabytesPerSecond(bytes: number, seconds: number): number {
  return bytes / seconds / 1e9;
}

/** The cells for two contenders on `size` bytes: each one's speed, then the first over the second. */
export function compared(size: number, ours: number, theirs: number): Cell[] {
  return [gigabytesPerSecond(size, ours), gigabytesPerSecond(size, theirs), times(theirs / ours)];
}

export function printHeader(...columns: string[]): void {
  console.log('');
  printRow(...columns);
  console.log(`|${'---|'.repeat(columns.length)}`);
}

export function printRow(...cells: Cell[]): void {
  const shown = cells.map((cell: Cell): string => (typeof cell === 'number' ? figure(cell) : cell));
  console.log(`| ${shown.join(' | ')} |`);
}

export function printSummary(label: string, ratios: readonly number[]): void {
  const range = `${times(Math.min(...ratios))} to ${times(Math.max(...ratios))}`;
  console.log(`\n${label}: geometric mean ${times(geometricMean(ratios))}, from ${range}`);
}

export function printJobHeader(): void {
  printHeader('job', 'against', 'ours, ms', 'theirs, ms', 'ratio');
}

/** The ratio of each job printed so far, for the headlines. */
export const jobRatios: Map<string, number> = new Map();

export function printJob(
  job: string,
  against: string,
  { ours, theirs }: Record<'ours' | 'theirs', number>,
): void {
  jobRatios.set(job, theirs / ours);
  printRow(job, against, 1000 * ours, 1000 * theirs, times(theirs / ours));
}
