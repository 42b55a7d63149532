// A file or standard input, and the files under a directory.

import { type Dirent, fstatSync, readdirSync, type Stats, statSync } from 'node:fs';
import { FileReader } from '../node/file-reader.js';
import { OpenFile } from '../node/open-file.js';
import { type ChunkReader, SlicedSource } from '../stream/sliced-source.js';
import { readIterable } from '../stream/sources.js';
import type { EngineChoice } from '../types.js';
import { rawArgument, STANDARD_INPUT } from './raw-arguments.js';

/** A path need not be text, so it may be bytes. `error` is that of a directory that cannot be read. */
export interface Target {
  readonly name: string;
  readonly path: string | Buffer;
  readonly error?: unknown;
}

export interface Input {
  readonly stats: Stats;
  /** Absent for standard input, which can be read only once. */
  readonly file: OpenFile | undefined;
  /** Reads from the start. */
  readonly reader: ChunkReader;
}

export function targetOf(argument: string): Target {
  if (argument === STANDARD_INPUT) return { name: '(standard input)', path: argument };
  return { name: argument, path: rawArgument(argument) ?? argument };
}

/** The target itself, or the regular files under it, in the order of their names' bytes. */
export function* walk(
  target: Target,
  prefix: string = target.name.replace(/\/?$/, '/'),
): Generator<Target> {
  let entries: Dirent[] | undefined;
  try {
    // Latin-1 keeps each byte of a name, and sorts as the bytes do.
    if (target.path !== STANDARD_INPUT && statSync(target.path).isDirectory())
      entries = readdirSync(target.path, { withFileTypes: true, encoding: 'latin1' });
  } catch (error) {
    yield { ...target, error };
    return;
  }
  if (entries === undefined) yield target;
  for (const entry of entries?.sort((a: Dirent, b: Dirent): number => (a.name < b.name ? -1 : 1)) ??
    []) {
    const own = Buffer.from(entry.name, 'latin1');
    const child = {
      name: `${prefix}${own}`,
      path: Buffer.concat([Buffer.from(target.path), Buffer.from('/'), own]),
    };
    if (entry.isDirectory()) yield* walk(child);
    else if (entry.isFile()) yield child;
  }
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
  return withInput(target, 'js', async ({ reader }: Input): Promise<Uint8Array | undefined> => {
    const bytes = await new SlicedSource(reader, Infinity).peek(({ length }) => length > maxLength);
    return bytes.length > maxLength ? undefined : new Uint8Array(bytes);
  });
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
