// Standard output and error. Output is written without the event loop, so a slow reader simply holds the search back.

import { fstatSync, type Stats, writeSync } from 'node:fs';
import { copyBytes } from '../input/text.js';
import { MAX_UTF8_BYTES_PER_UNIT } from '../text/characters.js';
import { OutputError } from './errors.js';
import { escapeControls } from './terminal-text.js';

/** A pipe's usual capacity: more would only wait in memory. */
const CAPACITY = 64 * 1024;
/** A write costs as much as searching 256 KiB, so what is found waits this long for more. */
const MAX_HOLD_MILLISECONDS = 20;
const MAX_DIGITS = 16;

export class Output {
  private readonly stats: Stats = fstatSync(1);
  readonly isTerminal: boolean = this.stats.isCharacterDevice() && process.stdout.isTTY === true;
  readonly messages: Messages = new Messages();
  private readonly buffer: Buffer = Buffer.allocUnsafeSlow(CAPACITY);
  private length: number = 0;
  private writtenAt: number = 0;

  /** Whether standard output may be this regular file. Windows' file numbers are too long for a double to tell. */
  mayBeFile({ dev, ino }: Stats): boolean {
    return this.stats.isFile() && ino !== 0 && this.stats.dev === dev && this.stats.ino === ino;
  }

  isFile(stats: Stats, descriptor: number): boolean {
    const exactNumber = (of: number): bigint => fstatSync(of, { bigint: true }).ino;
    return this.mayBeFile(stats) && exactNumber(descriptor) === exactNumber(1);
  }

  byte(byte: number): void {
    if (this.length >= CAPACITY) this.flush();
    this.buffer[this.length++] = byte;
  }

  number(value: number): void {
    if (value > 0x7fffffff) {
      this.text(`${value}`);
      return;
    }
    if (this.length + MAX_DIGITS > CAPACITY) this.flush();
    const { buffer } = this;
    let at = this.length + 1;
    for (let bound = 10; bound <= value; bound *= 10) at++;
    this.length = at;
    let rest = value | 0;
    do {
      const higher = (rest / 10) | 0;
      buffer[--at] = 0x30 + rest - 10 * higher;
      rest = higher;
    } while (rest > 0);
  }

  text(text: string): void {
    const most = MAX_UTF8_BYTES_PER_UNIT * text.length;
    if (this.length + most > CAPACITY) this.flush();
    if (most > CAPACITY) this.write(Buffer.from(text));
    else this.length += this.buffer.write(text, this.length);
  }

  bytes(source: Uint8Array, start: number = 0, end: number = source.length): void {
    const count = end - start;
    if (this.length + count > CAPACITY) this.flush();
    if (count > CAPACITY) this.write(source.subarray(start, end));
    else this.length = copyBytes(source, start, end, this.buffer, this.length);
  }

  /** For between chunks that are sure to come soon. */
  flushIfDue(): void {
    if (this.length > 0 && Date.now() - this.writtenAt >= MAX_HOLD_MILLISECONDS) this.flush();
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.write(this.buffer.subarray(0, length));
  }

  /** One line on standard error, after what has been found before it. */
  warn(message: string): void {
    this.flush();
    this.messages.warn(message);
  }

  private write(bytes: Uint8Array): void {
    this.writtenAt = Date.now();
    if (this.isTerminal) this.messages.clearProgress();
    // Only Node's stream can give a Windows console text that is not ASCII.
    if (this.isTerminal && process.platform === 'win32') process.stdout.write(Buffer.from(bytes));
    else for (let written = 0; written < bytes.length; ) written += writeSome(bytes, written);
  }
}

function writeSome(bytes: Uint8Array, start: number): number {
  try {
    return writeSync(1, bytes, start);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'EAGAIN')
      throw new OutputError('cannot write', { cause });
    // Another program has set the pipe not to block, so this one sleeps for a millisecond itself.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    return 0;
  }
}

const PROGRESS_DELAY_MILLISECONDS = 1000;
const PROGRESS_INTERVAL_MILLISECONDS = 250;
const CLEAR_LINE = '\r\x1b[K';

/** Standard error: warnings, and the progress line that shares a terminal with them. */
class Messages {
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

  setProgress(describe: (() => string) | undefined): void {
    if (this.hasProgress) this.describeProgress = describe;
    this.clearProgress();
  }

  /** Also to be called between chunks: while a file is being read, no timer fires. */
  showProgress(): void {
    if (this.describeProgress === undefined || Date.now() < this.nextProgressAt) return;
    this.nextProgressAt = Date.now() + PROGRESS_INTERVAL_MILLISECONDS / 2;
    const width = (process.stderr.columns || 80) - 1;
    const line = escapeControls(this.describeProgress()).slice(0, width);
    // Wrapping is off meanwhile, since a line that wraps cannot be cleared.
    write(`${CLEAR_LINE}\x1b[?7l${line}\x1b[?7h`);
    this.showsProgress = true;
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
