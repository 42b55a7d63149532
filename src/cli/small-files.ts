// A short cut for many small files. One is read whole and searched in memory, which takes half the time of a
// stream's search. It prints only totals, and leaves a file that has more to print to `searchInput`.

import { closeSync, constants, openSync, readSync, type Stats, statSync } from 'node:fs';
import { viewRange } from '../core/bytes.js';
import { searchAll } from '../finder/cursor.js';
import { sharedMatches } from '../finder/matches.js';
import { FIRST_MATCH, Request } from '../finder/request.js';
import { detectFormat } from '../text/decoding.js';
import { STANDARD_INPUT } from './flags.js';
import { hasOnlyReturns } from './line-ends.js';
import type { Operand } from './operands.js';
import type { Command } from './search.js';

/** A larger file takes longer to search than its stream takes to set up, and is read in vain if it has a match to print. */
const MAX_SIZE = 128 * 1024;
/** Where file after file is read in vain, it leaves more and more untried, up to this many in a row. */
const MAX_UNTRIED = 32;

export class SmallFiles {
  private readonly memory: Uint8Array = new Uint8Array(MAX_SIZE);
  /** Whether a file's total is all that is printed, and is its number of matches. */
  private readonly countsMatches: boolean;
  private readonly request: Request;
  private readonly isUsable: boolean;
  /** How many of its latest tries have failed, and how many files it has left untried since. */
  private failures: number = 0;
  private untried: number = 0;

  constructor(private readonly command: Command) {
    const { mode, lineMode, shard, overlapping, limit } = command.settings;
    this.isUsable = !lineMode?.invert && !shard && !command.needles.spansLines;
    this.countsMatches = mode === 'count' ? !lineMode : mode !== 'matches' && mode !== 'lines';
    this.request = this.countsMatches ? new Request({ overlapping, limit }) : FIRST_MATCH;
  }

  /** Gives whether it has dealt with the operand. */
  search(operand: Operand): boolean {
    if (!this.isUsable || this.command.hints.wantsFile) return false;
    if (++this.untried < Math.min(this.failures, MAX_UNTRIED)) return false;
    this.untried = 0;
    this.failures = this.trySearch(operand) ? 0 : this.failures + 1;
    return this.failures === 0;
  }

  private trySearch(operand: Operand): boolean {
    const { command } = this;
    const { settings, needles, printer, hints, output } = command;
    const bytes = this.read(operand);
    if (bytes === undefined) return false;
    const format = detectFormat(bytes, settings.encoding);
    const endsAtReturn = settings.lineMode?.wholeLines === true && hasOnlyReturns(bytes, format);
    const finder = needles.compile(format.encoding, { usual: '\n', endsAtReturn }).finderForBytes();
    const { count } = searchAll(
      finder,
      bytes,
      sharedMatches(this.request, false, finder.isUniform),
    );
    if (count > 0 && !this.countsMatches) return false;
    command.found ||= count > 0;
    printer.beginFile(operand, format);
    printer.total(count);
    hints.endFile(undefined, count > 0);
    output.flushIfDue();
    return true;
  }

  /** Nothing unless it is a small, regular file. An error is left for `searchInput` to meet and tell. */
  private read({ path, error }: Operand): Uint8Array | undefined {
    const { memory } = this;
    const { output } = this.command;
    if (error || path === STANDARD_INPUT) return undefined;
    let descriptor: number | undefined;
    try {
      const stats = statSync(path);
      if (!isSmall(stats) || output.mayBeFile(stats)) return undefined;
      descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
      for (let size = 0; size < MAX_SIZE; ) {
        const bytesRead = readSync(descriptor, memory, size, MAX_SIZE - size, size);
        if (bytesRead === 0) return viewRange(memory, 0, size);
        size += bytesRead;
      }
    } catch {
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
    return undefined;
  }
}

/** A file may give its bytes only once, as /proc/kmsg does. Such files report no size. */
function isSmall(stats: Stats): boolean {
  return stats.isFile() && stats.size > 0 && stats.size < MAX_SIZE;
}
