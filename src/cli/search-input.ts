// One file's search, from its first bytes to its last line of output.

import { Tally } from '../engine/tally.js';
import { ChunkSearch } from '../stream/chunk-search.js';
import { readPlan } from '../stream/options.js';
import type { Settings } from './arguments.js';
import { Hints } from './hints.js';
import { displayName, Input } from './input.js';
import { LineReport } from './line-report.js';
import type { Output } from './output.js';
import { type Report, reportMatches, reportTotal, type Subject } from './report.js';
import {
  detectFormat,
  MAX_MARK_LENGTH,
  matchLineEnds,
  mayBeginMark,
  SAMPLE_LENGTH,
} from './text-format.js';

/** What has been found so far, in all files. */
export interface Outcome {
  found: boolean;
  /** Why nothing may have been found. */
  hint: string | undefined;
}

export async function searchInput(
  file: string,
  needle: string | Uint8Array,
  settings: Settings,
  output: Output,
  outcome: Outcome,
): Promise<void> {
  const input = await Input.open(file);
  const tally = new Tally(1, settings.overlapping, settings.limit);
  try {
    const spansLines =
      typeof needle === 'string' && needle.includes('\n') && !needle.includes('\r');
    let head = await input.peek(spansLines ? SAMPLE_LENGTH : 1);
    if (mayBeginMark(head)) head = await input.peek(MAX_MARK_LENGTH);
    const format = detectFormat(head, settings.encoding);
    const spelt = spansLines ? matchLineEnds(needle, head, format) : needle;
    const { ignoreCase, engine } = settings;
    const plan = readPlan(spelt, { encoding: format.encoding.name, ignoreCase, engine });
    const search = new ChunkSearch(plan, tally);
    const name = displayName(file);
    const report = createReport({ name, search, format, settings });
    const wantsHints = typeof spelt === 'string' && !outcome.found && outcome.hint === undefined;
    const hints = wantsHints ? new Hints(spelt, head, format, settings) : undefined;
    output.startProgress((): string => `${describeProgress(search, input.size)} in ${name}`);

    while (!report.isDone) {
      const chunk = await input.read();
      if (chunk === undefined) break;
      await output.print(report.push(chunk));
      if (tally.count === 0) hints?.watch(chunk);
      output.showProgress();
    }
    await output.print(report.end());
    const hint = tally.count === 0 && !tally.isFull ? hints?.explain() : undefined;
    if (hint !== undefined) outcome.hint = `${name}: nothing found, but ${hint}`;
  } finally {
    outcome.found ||= tally.count > 0;
    output.stopProgress();
    await input.close();
  }
}

function createReport(subject: Subject): Report {
  const { mode } = subject.settings;
  if (mode === 'lines') return new LineReport(subject);
  return mode === 'matches' ? reportMatches(subject) : reportTotal(subject);
}

function describeProgress({ position, tally }: ChunkSearch, size: number | undefined): string {
  const share =
    size === undefined ? '' : ` (${Math.min(Math.floor((100 * position) / size), 100)}%)`;
  return `${(position / 1e6).toFixed(0)} MB${share}, ${tally.count} found`;
}
