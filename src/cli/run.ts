// The command from its arguments to its exit status.

import { createRequire } from 'node:module';
import { readArguments, type Settings } from './arguments.js';
import { describeError, isClosedPipe, OutputError } from './errors.js';
import { HELP } from './help.js';
import { type Target, targetOf, walk } from './input.js';
import { Needles } from './needles.js';
import { Output } from './output.js';
import { STANDARD_INPUT } from './raw-arguments.js';
import { type Run, searchInput } from './search-input.js';
import { traceInput } from './trace-input.js';

const FOUND = 0;
const NOT_FOUND = 1;
const FAILED = 2;

export async function run(args: string[]): Promise<number> {
  const output = new Output();
  try {
    const settings = readArguments(args);
    if (typeof settings === 'object') return await searchAll(settings, output);
    await output.write(settings === 'help' ? HELP : `${readVersion()}\n`);
    return FOUND;
  } catch (error) {
    if (isClosedPipe(error)) return FOUND;
    output.warn(describeError(error));
    return FAILED;
  }
}

async function searchAll(settings: Settings, output: Output): Promise<number> {
  const needles = await Needles.read(settings);
  const state: Run = { settings, needles, output, filesSearched: 0, found: false, hint: undefined };
  const search = settings.mode === 'trace' ? traceInput : searchInput;
  let hasFailed = false;
  for (const target of targetsOf(settings)) {
    try {
      await search(target, state);
    } catch (error) {
      if (isClosedPipe(error)) break;
      if (error instanceof OutputError) throw error;
      output.warn(`${target.name}: ${describeError(error)}`);
      hasFailed = true;
    }
    if (state.found && settings.mode === 'quiet') break;
  }
  const wantsHint =
    !state.found && settings.mode !== 'quiet' && settings.limit > 0 && !settings.shard;
  const hint = wantsHint ? (needles.doubt ?? state.hint) : undefined;
  if (hint) output.warn(hint);
  return hasFailed ? FAILED : state.found ? FOUND : NOT_FOUND;
}

function* targetsOf({ files, isRecursive }: Settings): Generator<Target> {
  if (files.length === 0) yield* isRecursive ? walk(targetOf('.'), '') : [targetOf(STANDARD_INPUT)];
  for (const file of files) yield* isRecursive ? walk(targetOf(file)) : [targetOf(file)];
}

function readVersion(): string {
  return createRequire(import.meta.url)('../../package.json').version;
}
