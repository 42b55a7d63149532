// Standard output and standard error, with the progress line that shares a terminal with them.

import { fstatSync, type Stats, writeSync } from 'node:fs';
import { OutputError } from './errors.js';
import { escapeControls } from './terminal-text.js';

const PROGRESS_DELAY_MILLISECONDS = 1000;
const PROGRESS_INTERVAL_MILLISECONDS = 250;
/** A write costs as much as searching 256 KiB, so a text shorter than this waits a little for more. */
const MAX_HELD_LENGTH = 8 * 1024;
const MAX_HOLD_MILLISECONDS = 20;
const CLEAR_LINE = '\r\x1b[K';

export class Output {
  private readonly stats: Stats = fstatSync(1);
  private nextProgressAt: number = Date.now() + PROGRESS_DELAY_MILLISECONDS;
  private describeProgress: (() => string) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private showsProgress: boolean = false;
  private held: string = '';
  private writtenAt: number = 0;

  constructor() {
    // Each write's callback gets the error; without a listener it would also be thrown.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', (): void => {});
  }

  /** Whether standard output is this regular file. */
  isFile({ dev, ino }: Stats): boolean {
    return this.stats.isFile() && ino !== 0 && this.stats.dev === dev && this.stats.ino === ino;
  }

  /** As `write`, but a short text may wait for a later call of either. */
  hold(text: string): Promise<void> | undefined {
    this.held += text;
    const isDue =
      this.held.length >= MAX_HELD_LENGTH || Date.now() - this.writtenAt >= MAX_HOLD_MILLISECONDS;
    return isDue ? this.write('') : undefined;
  }

  /** Resolves once the reader has taken it all, so that a slow one holds the search back. */
  async write(more: string): Promise<void> {
    const text = this.held + more;
    if (text === '') return;
    this.held = '';
    this.writtenAt = Date.now();
    if (process.stdout.isTTY) this.clearProgress();
    try {
      await (this.stats.isFile() || this.stats.isBlockDevice()
        ? writeToFile(text)
        : writeToStream(text));
    } catch (cause) {
      throw new OutputError('cannot write', { cause });
    }
  }

  warn(message: string): void {
    this.clearProgress();
    process.stderr.write(`bmsearch: ${escapeControls(message)}\n`);
  }

  startProgress(describe: () => string): void {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
    this.describeProgress = describe;
    this.timer = setInterval(
      (): void => this.showProgress(),
      PROGRESS_INTERVAL_MILLISECONDS,
    ).unref();
  }

  /** Also to be called between chunks: while a file is being read, no timer fires. */
  showProgress(): void {
    if (this.describeProgress === undefined || Date.now() < this.nextProgressAt) return;
    this.nextProgressAt = Date.now() + PROGRESS_INTERVAL_MILLISECONDS / 2;
    const line = escapeControls(this.describeProgress()).slice(
      0,
      (process.stderr.columns || 80) - 1,
    );
    // Wrapping is off meanwhile, since a line that wraps cannot be cleared.
    process.stderr.write(`${CLEAR_LINE}\x1b[?7l${line}\x1b[?7h`);
    this.showsProgress = true;
  }

  stopProgress(): void {
    clearInterval(this.timer);
    this.describeProgress = undefined;
    this.clearProgress();
  }

  private clearProgress(): void {
    if (this.showsProgress) process.stderr.write(CLEAR_LINE);
    this.showsProgress = false;
  }
}

/** Node's own stream takes a short write to a file for a whole one, and drops a block device's. */
function writeToFile(text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) written += writeSync(1, bytes, written);
}

function writeToStream(text: string): Promise<void> {
  return new Promise((resolve, reject): void => {
    process.stdout.write(text, (error?: Error | null): void => (error ? reject(error) : resolve()));
  });
}
