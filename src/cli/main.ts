#!/usr/bin/env node
// The command, from its arguments to its exit status.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, isClosedPipe, isUnreadable, OutputError } from './errors.js';
import { HELP } from './help.js';
import { Hints } from './hints.js';
import { type Input, withInput } from './input.js';
import { Needles } from './needles.js';
import { operandsOf } from './operands.js';
import { Output } from './output.js';
import { Printer } from './printer.js';
import { type Command, searchInput } from './search.js';
import { readSettings, type Settings } from './settings.js';
import { SmallFiles } from './small-files.js';
import { traceInput } from './trace.js';

const FOUND = 0;
const NOT_FOUND = 1;
const FAILED = 2;

run(process.argv.slice(2)).then((status: number): void => {
  process.exitCode = status;
});

async function run(args: string[]): Promise<number> {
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
  const { mode, lineMode, limit, engine, shard } = settings;
  const needles = await Needles.read(settings);
  if (lineMode && limit === 0 && mode !== 'absent') return NOT_FOUND;
  const hints = new Hints(needles, settings);
  const printer = new Printer(settings, output);
  const command: Command = { settings, needles, output, printer, hints, found: false };
  const search = (input: Input): Promise<void> => searchInput(input, command);
  const smallFiles = new SmallFiles(command);
  let hasFailed = false;
  try {
    for (const operand of operandsOf(settings)) {
      try {
        if (mode === 'trace') await traceInput(operand, command);
        else if (!smallFiles.search(operand))
          await withInput(operand, engine, shard !== undefined, search);
      } catch (error) {
        if (error instanceof OutputError) throw error;
        hasFailed = true;
        if (settings.reportsUnreadable || !isUnreadable(error))
          output.warn(`${operand.name}: ${describeError(error)}`);
      }
      if (command.found && mode === 'quiet') break;
    }
    output.flush();
    for (const hint of hints.conclude(command.found)) output.warn(hint);
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  }
  // As in grep, a quiet search that finds its line forgives an earlier error.
  if (hasFailed && !(lineMode && mode === 'quiet' && command.found)) return FAILED;
  return command.found ? FOUND : NOT_FOUND;
}

function readVersion(): string {
  // The command is built as CommonJS, which has a path here.
  return JSON.parse(readFileSync(join(import.meta.url, '../../../package.json'), 'utf8')).version;
}
