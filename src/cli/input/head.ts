// What an input's first bytes tell: its format, and the kind of its line ends.

import type { ChunkSource } from '../../stream/source.js';
import { detectFormat, showsMark, type TextFormat } from '../../text/decoding.js';

/** Line ends and encodings are judged from this much text. */
export const SAMPLE_LENGTH = 64 * 1024;

export interface Head {
  /** Valid until the source is read. */
  readonly bytes: Uint8Array;
  readonly format: TextFormat;
  /** The text's line end, if they are all of one kind and that was asked for, else a line feed. */
  readonly lineEnd: string;
}

/** It waits for no more than it needs, since the input may be a pipe that stays open. */
export async function readHead(
  source: ChunkSource,
  label: string | undefined,
  wantsLineEnd: boolean,
): Promise<Head> {
  const sampleOf = (head: Uint8Array): string =>
    detectFormat(head, label).decode(head.subarray(0, SAMPLE_LENGTH));
  const showsLineEnd = (head: Uint8Array): boolean =>
    head.length >= SAMPLE_LENGTH || /\n|\r[^\n\ufffd]/.test(sampleOf(head));
  const bytes = await source.peek(
    (head: Uint8Array) => showsMark(head) && (!wantsLineEnd || showsLineEnd(head)),
  );
  const format = detectFormat(bytes, label);
  if (!wantsLineEnd) return { bytes, format, lineEnd: '\n' };
  // The sample's end may cut a CRLF in two.
  const sample = showsLineEnd(bytes) ? sampleOf(bytes).replace(/\r\ufffd?$/, '') : sampleOf(bytes);
  const kinds = [...new Set(sample.match(/\r\n?|\n/g))];
  return { bytes, format, lineEnd: kinds.length === 1 && !sample.includes('\0') ? kinds[0] : '\n' };
}
