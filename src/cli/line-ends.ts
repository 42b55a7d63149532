// What ends the lines of a file, by its first bytes.

import { LineUnits } from '../lines/line-index.js';
import type { TextFormat } from '../text/decoding.js';

/** Line ends and encodings are judged from this many bytes. */
export const SAMPLE_LENGTH = 64 * 1024;

export interface LineEnds {
  /** What a line feed in a needle stands for. */
  readonly usual: string;
  /** Whether a lone CR ends a line. Otherwise it is text, as in a progress bar. */
  readonly endsAtReturn: boolean;
}

export const PLAIN_LINE_ENDS: LineEnds = { usual: '\n', endsAtReturn: false };

/** Whether the sample has a CR and no LF, as a file from an old Mac has. */
export function hasOnlyReturns(head: Uint8Array, { encoding }: TextFormat): boolean {
  const units = new LineUnits(encoding, true);
  let hasReturn = false;
  for (let at = 0; at < Math.min(head.length, SAMPLE_LENGTH); at += units.unitSize) {
    const unit = units.unitAt(head, at);
    if (unit === units.feed) return false;
    // The sample's end may cut a CRLF in two.
    hasReturn ||=
      unit === units.carriageReturn && units.unitAt(head, at + units.unitSize) !== units.feed;
  }
  return hasReturn;
}

/** Whether these first bytes are enough for `usualLineEnd`. */
export function showsLineEnd(head: Uint8Array, format: TextFormat): boolean {
  return head.length >= SAMPLE_LENGTH || format.decode(head).includes('\n');
}

/** The sample's line end, if it is text and has only one kind, else a line feed. */
export function usualLineEnd(head: Uint8Array, format: TextFormat): string {
  const sample = format.decode(head.subarray(0, SAMPLE_LENGTH));
  if (sample.includes('\0') || /(?<!\r)\n/.test(sample)) return '\n';
  return sample.includes('\n') ? '\r\n' : sample.includes('\r') ? '\r' : '\n';
}
