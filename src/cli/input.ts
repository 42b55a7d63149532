// Opens a file or standard input, and sees what its first bytes tell: its format, and its kind of line end.

import { fstatSync, type Stats } from 'node:fs';
import { FileReader } from '../node/file-reader.js';
import { OpenFile } from '../node/open-file.js';
import { type Source, WatchedSource } from '../stream/source.js';
import { checkBytes, readSource } from '../stream/user-sources.js';
import { detectFormat, showsMark, type TextFormat } from '../text/decoding.js';
import type { EngineChoice } from '../types.js';
import { STANDARD_INPUT } from './flags.js';
import type { Operand } from './operands.js';

export interface Input {
  readonly operand: Operand;
  readonly stats: Stats;
  /** Absent for standard input, which can be read only once. */
  readonly file: OpenFile | undefined;
  /** Reads from the start. */
  readonly source: WatchedSource;
}

/** Calls `use` with the operand open. */
export async function withInput<Result>(
  operand: Operand,
  engine: EngineChoice,
  checksSize: boolean,
  use: (input: Input) => Promise<Result>,
): Promise<Result> {
  const { path, error } = operand;
  if (error) throw error;
  const file =
    path === STANDARD_INPUT ? undefined : await OpenFile.open(path, engine, true, checksSize);
  const stats = file?.stats ?? fstatSync(0);
  const reader = file?.read() ?? readStandardInput(stats, engine);
  try {
    return await use({ operand, stats, file, source: new WatchedSource(reader) });
  } finally {
    await reader.close();
    await file?.close();
  }
}

/** All of a file, or `undefined` if it has more than `maxLength` bytes. */
export function readWhole(operand: Operand, maxLength: number): Promise<Uint8Array | undefined> {
  return withInput(operand, 'js', false, async ({ source, stats }: Input) => {
    if (stats.isFile() && stats.size > maxLength) return undefined;
    const bytes = await source.peek(({ length }) => length > maxLength);
    return bytes.length > maxLength ? undefined : new Uint8Array(bytes);
  });
}

/** Node's own stream would take a directory or a block device for empty. */
function readStandardInput(stats: Stats, engine: EngineChoice): Source {
  if (!stats.isFile() && !stats.isBlockDevice() && !stats.isDirectory())
    return readSource(process.stdin.destroyed ? [] : process.stdin, checkBytes);
  const settings = { descriptor: 0, mayBlock: true, engine };
  return new FileReader(settings, undefined, stats.size || Infinity);
}

/** Line ends and encodings are judged from this much text. */
export const SAMPLE_LENGTH = 64 * 1024;

interface Head {
  /** Valid until the source is read. */
  readonly bytes: Uint8Array;
  readonly format: TextFormat;
  /** The text's line end, if they are all of one kind and that was asked for, else a line feed. */
  readonly lineEnd: string;
}

/** It waits for no more than it needs, since the input may be a pipe that stays open. */
export async function readHead(
  source: WatchedSource,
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
