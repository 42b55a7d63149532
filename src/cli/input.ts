// Opens a file or standard input, and sees what its first bytes tell: its format, and its kind of line end.

import { fstatSync, type Stats } from 'node:fs';
import { FileReader } from '../node/file-reader.js';
import { OpenFile } from '../node/open-file.js';
import { type Source, WatchedSource } from '../stream/source.js';
import { checkBytes, readSource } from '../stream/user-sources.js';
import { detectFormat, showsMark, type TextFormat } from '../text/decoding.js';
import type { EngineChoice } from '../types.js';
import { STANDARD_INPUT } from './flags.js';
import { hasOnlyReturns, type LineEnds, showsLineEnd, usualLineEnd } from './line-ends.js';
import type { Operand } from './operands.js';
import type { Settings } from './settings.js';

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

interface Head {
  /** Valid until the source is read. */
  readonly bytes: Uint8Array;
  readonly format: TextFormat;
  readonly lineEnds: LineEnds;
}

/** It waits for no more than it needs, since the input may be a pipe that stays open. */
export async function readHead(
  { source, stats }: Input,
  { encoding, lineMode }: Settings,
  needleSpansLines: boolean,
): Promise<Head> {
  const bytes = await source.peek(
    (head: Uint8Array) =>
      showsMark(head) && (!needleSpansLines || showsLineEnd(head, detectFormat(head, encoding))),
  );
  const format = detectFormat(bytes, encoding);
  const usual = needleSpansLines ? usualLineEnd(bytes, format) : '\n';
  // How a pipe's first bytes are cut is chance, and must not decide what its lines are.
  const endsAtReturn = lineMode !== undefined && stats.isFile() && hasOnlyReturns(bytes, format);
  return { bytes, format, lineEnds: { usual, endsAtReturn } };
}
