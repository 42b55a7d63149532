// The files that the operands stand for.

import { type Dirent, existsSync, lstatSync, readdirSync, type Stats, statSync } from 'node:fs';
import { type Name, STANDARD_INPUT } from './flags.js';
import type { NameFilter } from './name-filter.js';
import type { Settings } from './settings.js';

/** `error` is that of a directory that cannot be read. */
export interface Operand {
  readonly name: Name;
  readonly path: Name;
  /** Whether it was found in a directory, rather than named. */
  readonly isFound?: boolean;
  readonly error?: unknown;
}

export function operandOf(path: Name): Operand {
  return { name: path === STANDARD_INPUT ? '(standard input)' : path, path };
}

export function* operandsOf({ files, isRecursive, filter }: Settings): Generator<Operand> {
  if (files.length === 0)
    yield* isRecursive ? filesUnder(operandOf('.'), '', filter) : [operandOf(STANDARD_INPUT)];
  for (const path of files) {
    const operand = operandOf(path);
    const file = `${path}`;
    if (file === STANDARD_INPUT) yield operand;
    else if (isRecursive && isDirectory(path)) {
      if (filter.takesDirectory(file)) yield* filesUnder(operand, prefixOf(operand, file), filter);
    } else if (filter.takesFile(file) || !existsSync(path)) yield operand;
  }
}

/** What leads the names under a directory: as in grep, its own with one slash, unless that is `//`. */
function prefixOf({ name }: Operand, argument: string): Name {
  if (argument === '//') return name;
  const slashes = argument.length - argument.replace(/\/+$/, '').length;
  return join(name.slice(0, name.length - slashes), '/');
}

/** The regular files, in the order of their names' bytes. */
function* filesUnder(directory: Operand, prefix: Name, filter: NameFilter): Generator<Operand> {
  let entries: Entry[];
  try {
    entries = entriesOf(directory.path).sort((a, b): number => (a.bytes < b.bytes ? -1 : 1));
  } catch (error) {
    yield { ...directory, error };
    return;
  }
  const folder = join(directory.path, '/');
  for (const { bytes, entry } of entries) {
    const name = /[\x80-\xff]/.test(bytes) ? Buffer.from(bytes, 'latin1') : bytes;
    const child = { name: join(prefix, name), path: join(folder, name), isFound: true };
    if (entry.isFile()) {
      if (filter.takesFile(`${name}`)) yield child;
    } else if (entry.isDirectory() && filter.takesDirectory(`${name}`))
      yield* filesUnder(child, join(child.name, '/'), filter);
  }
}

interface Entry {
  /** Its name in Latin-1, which keeps each byte, and sorts as the bytes do. */
  readonly bytes: string;
  readonly entry: Dirent<Buffer> | Stats;
}

function entriesOf(directory: Name): Entry[] {
  // Where the file system gives no types, Node joins the names itself, and can do that only to bytes.
  const listed = readdirSync(Buffer.from(directory), { withFileTypes: true, encoding: 'buffer' });
  return listed.flatMap((given: Dirent<Buffer> | Buffer): Entry[] => {
    // With names as bytes, Bun gives nothing but the names.
    const name = Buffer.from('name' in given ? given.name : given);
    const entry =
      'name' in given
        ? given
        : lstatSync(join(join(directory, '/'), name), { throwIfNoEntry: false });
    return entry ? [{ bytes: name.toString('latin1'), entry }] : [];
  });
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
