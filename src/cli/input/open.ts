// Opens a file or standard input.

import { fstatSync, type Stats } from 'node:fs';
import { FileReader } from '../../node/file-reader.js';
import { OpenFile } from '../../node/open-file.js';
import { readIterable } from '../../stream/readers.js';
import { type ChunkReader, ChunkSource } from '../../stream/source.js';
import type { EngineChoice } from '../../types.js';
import { STANDARD_INPUT } from '../arguments/raw-arguments.js';
import type { Target } from './walk.js';

export interface Input {
  readonly stats: Stats;
  /** Absent for standard input, which can be read only once. */
  readonly file: OpenFile | undefined;
  /** Reads from the start. */
  readonly reader: ChunkReader;
}

/** Calls `use` with the target open. */
export async function withInput<Result>(
  { path, error }: Target,
  engine: EngineChoice,
  use: (input: Input) => Promise<Result>,
): Promise<Result> {
  if (error) throw error;
  const file = path === STANDARD_INPUT ? undefined : await OpenFile.open(path, engine, true);
  const stats = file?.stats ?? fstatSync(0);
  const reader = file?.read({ start: 0, end: Infinity }) ?? readStandardInput(stats, engine);
  try {
    return await use({ stats, file, reader });
  } finally {
    await reader.close(undefined);
    await file?.close();
  }
}

/** All of a file, or `undefined` if it has more than `maxLength` bytes. */
export function readWhole(target: Target, maxLength: number): Promise<Uint8Array | undefined> {
  return withInput(
    target,
    'js',
    async ({ reader, stats }: Input): Promise<Uint8Array | undefined> => {
      if (stats.isFile() && stats.size > maxLength) return undefined;
      const bytes = await new ChunkSource(reader).peek(({ length }) => length > maxLength);
      return bytes.length > maxLength ? undefined : new Uint8Array(bytes);
    },
  );
}

/** Node's own stream would take a directory or a block device for empty. */
function readStandardInput(stats: Stats, engine: EngineChoice): ChunkReader {
  if (!stats.isFile() && !stats.isBlockDevice() && !stats.isDirectory())
    return readIterable(process.stdin.destroyed ? [] : process.stdin);
  return new FileReader(
    { descriptor: 0, mayBlock: true, engine },
    undefined,
    stats.size || Infinity,
  );
}
