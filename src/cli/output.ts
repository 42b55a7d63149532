// Standard output and standard error, with the progress line that shares a terminal with them.

import { escapeControls } from './terminal-text.js';

/** A pipe's usual capacity: more would only wait in memory. */
const FLUSH_LENGTH = 64 * 1024;
const PROGRESS_DELAY_MILLISECONDS = 1000;
const PROGRESS_INTERVAL_MILLISECONDS = 250;
const CLEAR_LINE = '\r\x1b[K';

/** Ends the whole run, where an error in reading ends only that file's search. */
export class OutputError extends Error {
  declare readonly cause: NodeJS.ErrnoException;
}

export class Output {
  private nextProgressAt: number = Date.now() + PROGRESS_DELAY_MILLISECONDS;
  private describeProgress: (() => string) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private showsProgress: boolean = false;

  constructor() {
    // Each write's callback gets the error; without a listener it would also be thrown.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', (): void => {});
  }

  /** Resolves once the reader has taken it all, so that a slow one holds the search back. */
  async print(lines: Iterable<string>): Promise<void> {
    let text = '';
    for (const line of lines) {
      text += line;
      if (text.length < FLUSH_LENGTH) continue;
      await this.write(text);
      text = '';
    }
    if (text !== '') await this.write(text);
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

  private write(text: string): Promise<void> {
    if (process.stdout.isTTY) this.clearProgress();
    return new Promise((resolve, reject): void => {
      process.stdout.write(text, (cause?: Error | null): void =>
        cause ? reject(new OutputError('cannot write', { cause })) : resolve(),
      );
    });
  }
}
