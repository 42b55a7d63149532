// The files that the operands stand for.

import { type Dirent, existsSync, readdirSync, statSync } from 'node:fs';
import type { NameFilter } from '../arguments/name-filter.js';
import { rawArgument, STANDARD_INPUT } from '../arguments/raw-arguments.js';
import type { Settings } from '../arguments/settings.js';

/** A name need not be text, so it may be bytes. */
type Name = string | Buffer;

/** `error` is that of a directory that cannot be read. */
export interface Target {
  readonly name: Name;
  readonly path: Name;
  /** Whether it was found in a directory, rather than named. */
  readonly isFound?: boolean;
  readonly error?: unknown;
}

export function targetOf(argument: string): Target {
  if (argument === STANDARD_INPUT) return { name: '(standard input)', path: argument };
  const path = rawArgument(argument) ?? argument;
  return { name: path, path };
}

export function* targetsOf({ files, isRecursive, filter }: Settings): Generator<Target> {
  if (files.length === 0)
    yield* isRecursive ? filesUnder(targetOf('.'), '', filter) : [targetOf(STANDARD_INPUT)];
  for (const file of files) {
    const target = targetOf(file);
    if (file === STANDARD_INPUT) yield target;
    else if (isRecursive && isDirectory(target.path)) {
      if (filter.takesDirectory(file)) yield* filesUnder(target, prefixOf(target, file), filter);
    } else if (filter.takesFile(file) || !existsSync(target.path)) yield target;
  }
}

/** What leads the names under a directory: as in grep, its own with one slash, unless that is `//`. */
function prefixOf({ name }: Target, argument: string): Name {
  if (argument === '//') return name;
  const slashes = argument.length - argument.replace(/\/+$/, '').length;
  return join(name.slice(0, name.length - slashes), '/');
}

/** The regular files, in the order of their names' bytes. */
function* filesUnder(directory: Target, prefix: Name, filter: NameFilter): Generator<Target> {
  let entries: { bytes: string; entry: Dirent<Buffer> }[];
  try {
    // Where the file system gives no types, Node joins the names itself, and can do that only to bytes.
    entries = readdirSync(Buffer.from(directory.path), { withFileTypes: true, encoding: 'buffer' })
      // Latin-1 keeps each byte of a name, and sorts as the bytes do.
      .map((entry: Dirent<Buffer>) => ({ bytes: entry.name.toString('latin1'), entry }))
      .sort((a, b): number => (a.bytes < b.bytes ? -1 : 1));
  } catch (error) {
    yield { ...directory, error };
    return;
  }
  const folder = join(directory.path, '/');
  for (const { bytes, entry } of entries) {
    const own = /[\x80-\xff]/.test(bytes) ? entry.name : bytes;
    const child = { name: join(prefix, own), path: join(folder, own), isFound: true };
    if (entry.isFile()) {
      if (filter.takesFile(`${own}`)) yield child;
    } else if (entry.isDirectory() && filter.takesDirectory(`${own}`))
      yield* filesUnder(child, join(child.name, '/'), filter);
  }
}

function join(first: Name, second: Name): Name {
  if (typeof first === 'string' && typeof second === 'string') return first + second;
  return Buffer.concat([Buffer.from(first), Buffer.from(second)]);
}

/** What cannot be looked at is taken for a file, whose opening then tells why. */
function isDirectory(path: Name): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
