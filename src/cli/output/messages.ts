// Standard error: warnings, and the progress line that shares a terminal with them.

import { fstatSync } from 'node:fs';
import { escapeControls } from './terminal-text.js';

const PROGRESS_DELAY_MILLISECONDS = 1000;
const PROGRESS_INTERVAL_MILLISECONDS = 250;
const CLEAR_LINE = '\r\x1b[K';

export class Messages {
  private readonly hasProgress: boolean =
    fstatSync(2).isCharacterDevice() &&
    process.stderr.isTTY === true &&
    process.env.TERM !== 'dumb';
  private nextProgressAt: number = Date.now() + PROGRESS_DELAY_MILLISECONDS;
  private describeProgress: (() => string) | undefined;
  private showsProgress: boolean = false;

  constructor() {
    if (this.hasProgress)
      setInterval((): void => this.showProgress(), PROGRESS_INTERVAL_MILLISECONDS).unref();
  }

  warn(message: string): void {
    this.clearProgress();
    write(`bmsearch: ${escapeControls(message)}\n`);
  }

  startProgress(describe: () => string): void {
    if (this.hasProgress) this.describeProgress = describe;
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
    write(`${CLEAR_LINE}\x1b[?7l${line}\x1b[?7h`);
    this.showsProgress = true;
  }

  stopProgress(): void {
    this.describeProgress = undefined;
    this.clearProgress();
  }

  clearProgress(): void {
    if (this.showsProgress) write(CLEAR_LINE);
    this.showsProgress = false;
  }
}

function write(text: string): void {
  // There is nowhere to tell that this has failed.
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', (): void => {});
  process.stderr.write(text);
}
