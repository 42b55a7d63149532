// The command from its arguments to its exit status.

import { createRequire } from 'node:module';
import { HELP } from './arguments/help.js';
import { readSettings, type Settings } from './arguments/settings.js';
import { describeError, isClosedPipe, OutputError } from './errors.js';
import { Hints } from './input/hints.js';
import { targetsOf } from './input/walk.js';
import { Needles } from './needles/needles.js';
import { Output } from './output/output.js';
import { Printer } from './output/printer.js';
import { type Run, searchInput } from './search-input.js';
import { traceInput } from './trace/trace-input.js';

const FOUND = 0;
const NOT_FOUND = 1;
const FAILED = 2;

export async function run(args: string[]): Promise<number> {
  const output = new Output();
  try {
    const settings = readSettings(args, output.isTerminal);
    if (typeof settings === 'object') return await searchAll(settings, output);
    output.text(settings === 'help' ? HELP : `${readVersion()}\n`);
    output.flush();
    return FOUND;
  } catch (error) {
    if (isClosedPipe(error)) return FOUND;
    output.messages.warn(describeError(error));
    return FAILED;
  }
}

async function searchAll(settings: Settings, output: Output): Promise<number> {
  const { mode, lineMode, limit } = settings;
  const needles = await Needles.read(settings);
  if (lineMode && limit === 0 && mode !== 'absent') return NOT_FOUND;
  const hints = new Hints(needles, settings);
  const state: Run = {
    settings,
    needles,
    output,
    printer: new Printer(settings, output),
    hints,
    found: false,
  };
  const search = mode === 'trace' ? traceInput : searchInput;
  let hasFailed = false;
  try {
    for (const target of targetsOf(settings)) {
      try {
        await search(target, state);
      } catch (error) {
        if (error instanceof OutputError) throw error;
        hasFailed = true;
        output.warn(`${target.name}: ${describeError(error)}`);
      }
      if (state.found && mode === 'quiet') break;
    }
    output.flush();
    for (const hint of hints.conclude(state.found)) output.warn(hint);
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  }
  // As in grep, a quiet search that finds its line forgives an earlier error.
  if (hasFailed && !(lineMode && mode === 'quiet' && state.found)) return FAILED;
  return state.found ? FOUND : NOT_FOUND;
}

function readVersion(): string {
  return createRequire(import.meta.url)('../../package.json').version;
}
