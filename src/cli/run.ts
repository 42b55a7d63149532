// The command from its arguments to its exit status.

import { createRequire } from 'node:module';
import { getSystemErrorMap } from 'node:util';
import { MAX_NEEDLE_LENGTH } from '../compiled-needle.js';
import { HEX } from '../pattern/encodings.js';
import { readPlan } from '../stream/options.js';
import { readArguments, type Settings, UsageError } from './arguments.js';
import { HELP } from './help.js';
import { displayName, readWhole } from './input.js';
import { Output, OutputError } from './output.js';
import { type Outcome, searchInput } from './search-input.js';
import { traceInput } from './trace-input.js';

const FOUND = 0;
const NOT_FOUND = 1;
const FAILED = 2;

export async function run(args: string[]): Promise<number> {
  const output = new Output();
  try {
    const settings = readArguments(args);
    if (typeof settings === 'object') return await searchAll(settings, output);
    await output.print([settings === 'help' ? HELP : `${readVersion()}\n`]);
    return FOUND;
  } catch (error) {
    if (isClosedPipe(error)) return FOUND;
    output.warn(error instanceof UsageError ? `${error.message} (see --help)` : describe(error));
    return FAILED;
  }
}

async function searchAll(settings: Settings, output: Output): Promise<number> {
  const needle = await readNeedle(settings);
  const outcome: Outcome = { found: false, hint: undefined };
  const search = settings.mode === 'trace' ? traceInput : searchInput;
  let hasFailed = false;
  for (const file of settings.files) {
    try {
      await search(file, needle, settings, output, outcome);
    } catch (error) {
      if (isClosedPipe(error)) break;
      if (error instanceof OutputError) throw error;
      output.warn(`${displayName(file)}: ${describe(error)}`);
      hasFailed = true;
    }
    if (outcome.found && settings.mode === 'quiet') break;
  }
  if (!outcome.found && outcome.hint && settings.mode !== 'quiet') output.warn(outcome.hint);
  return hasFailed ? FAILED : outcome.found ? FOUND : NOT_FOUND;
}

async function readNeedle({
  needle,
  hex,
  encoding,
  engine,
}: Settings): Promise<string | Uint8Array> {
  let source = 'text' in needle ? needle.text : await readNeedleFile(needle.file);
  if (hex) {
    const digits = typeof source === 'string' ? source : new TextDecoder().decode(source);
    source = HEX.encode(digits.replace(/\s/g, ''), 'needle');
  }
  if (source.length === 0) throw new Error('the needle is empty');
  // A needle that no file could be searched for is one error, not one for each file.
  readPlan(source, { encoding, engine });
  return source;
}

async function readNeedleFile(file: string): Promise<Uint8Array> {
  try {
    const bytes = await readWhole(file, MAX_NEEDLE_LENGTH);
    if (bytes === undefined) throw new Error('a needle must be at most 16 MiB');
    return bytes;
  } catch (error) {
    throw new Error(`${displayName(file)}: ${describe(error)}`);
  }
}

function readVersion(): string {
  return createRequire(import.meta.url)('../../package.json').version;
}

function isClosedPipe(error: unknown): boolean {
  return error instanceof OutputError && error.cause.code === 'EPIPE';
}

function describe(error: unknown): string {
  if (error instanceof OutputError) return `${error.message}: ${describe(error.cause)}`;
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return 'is a directory';
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}
