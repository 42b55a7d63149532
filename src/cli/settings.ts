// The command line, checked and turned into settings.

import { quote } from '../core/arguments.js';
import { MAX_CONTEXT } from '../lines/line-job.js';
import { HEX, resolveEncoding } from '../text/encodings.js';
import type { EngineChoice } from '../types.js';
import { UsageError } from './errors.js';
import {
  COLOR_CHOICES,
  type Flag,
  type FlagName,
  Flags,
  type Name,
  STANDARD_INPUT,
} from './flags.js';
import { NameFilter } from './name-filter.js';

/** What is printed. `absent` is the names of the files without a match. */
type Mode = 'matches' | 'lines' | 'count' | 'names' | 'absent' | 'quiet' | 'trace';

/** Line mode, in which the command prints and counts as grep does. */
export interface LineMode {
  readonly invert: boolean;
  readonly before: number;
  readonly after: number;
  /** Whether context was asked for, even of 0 lines. */
  readonly hasContext: boolean;
  /** The line between groups of context, if there is to be one. */
  readonly groupSeparator: Buffer | undefined;
  /** Whether a match must be a whole line. */
  readonly wholeLines: boolean;
  /** Whether each match is printed in place of its line. */
  readonly onlyMatches: boolean;
  readonly showsNumbers: boolean;
  readonly showsOffsets: boolean;
}

export interface Settings {
  /** Each is a needle, a file that is one, or a file that lists several. */
  readonly needles: readonly Flag[];
  readonly hex: boolean;
  /** Whether the user has said that the needles are no regular expressions. */
  readonly areLiteral: boolean;
  readonly ignoreCase: boolean;
  readonly ignoreAccents: boolean;
  readonly wholeWord: boolean;
  readonly encoding: string | undefined;
  readonly overlapping: boolean;
  readonly limit: number;
  readonly engine: EngineChoice;
  readonly files: readonly Name[];
  readonly isRecursive: boolean;
  readonly filter: NameFilter;
  readonly threads: number | 'auto';
  /** `place` counts from 0. */
  readonly shard: { readonly place: number; readonly count: number } | undefined;
  readonly mode: Mode;
  readonly lineMode: LineMode | undefined;
  /** `'found'` names only the files that were found in a directory. */
  readonly namesFiles: boolean | 'found';
  readonly endsNamesWithNul: boolean;
  readonly reportsUnreadable: boolean;
  readonly json: boolean;
  readonly color: boolean;
}

const LINE_MODE_FLAGS: FlagName[] = [
  'lines',
  'invert-match',
  'line-regexp',
  'only-matching',
  'line-number',
  'byte-offset',
];
const CONTEXT_FLAGS: FlagName[] = ['after-context', 'before-context', 'context'];

export function readSettings(args: string[], isTerminal: boolean): Settings | 'help' | 'version' {
  const flags = new Flags(args);
  const files = flags.operands;
  const needles = flags.all('needle', 'needle-file', 'needle-list');
  const lacksNeedle = needles.length + files.length === 0;
  if (flags.has('help') || (lacksNeedle && flags.last('no-filename')?.spelling === '-h'))
    return 'help';
  if (flags.has('version')) return 'version';
  if (lacksNeedle) throw new UsageError('a needle is missing');
  if (needles.length === 0) {
    const needle = files.shift() as Name;
    const bytes = typeof needle === 'string' ? undefined : needle;
    needles.push({ name: 'needle', spelling: '-e', value: `${needle}`, bytes });
  }

  const lineMode = readLineMode(flags);
  const mode = readMode(flags, lineMode);
  if (flags.has('trace')) checkTrace(flags, mode, needles.length);
  const color = choose(flags.last('color'), COLOR_CHOICES);
  const suitsColor = isTerminal && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const limit = readLimit(flags);
  return {
    needles,
    hex: flags.has('hex'),
    areLiteral: flags.has('fixed-strings'),
    ignoreCase: flags.has('ignore-case'),
    ignoreAccents: flags.has('ignore-accents'),
    wholeWord: flags.has('word') && !lineMode?.wholeLines,
    encoding: checkEncoding(flags.last('encoding')?.value),
    overlapping: !flags.has('no-overlap'),
    limit: mode === 'quiet' || mode === 'names' || mode === 'absent' ? Math.min(limit, 1) : limit,
    engine: choose(flags.last('engine'), ['auto', 'wasm', 'js']),
    files,
    isRecursive: flags.has('recursive'),
    filter: new NameFilter(flags),
    threads: readThreads(flags.last('threads')?.value),
    shard: readShard(flags, lineMode),
    mode: flags.has('trace') ? 'trace' : mode,
    lineMode,
    namesFiles: readNaming(flags, lineMode !== undefined),
    endsNamesWithNul: flags.has('null'),
    reportsUnreadable: !flags.has('no-messages'),
    json: flags.has('json'),
    color: color === 'always' || (color === 'auto' && suitsColor),
  };
}

/** Where several are given the first of these wins, as in grep. */
function readMode(flags: Flags, lineMode: LineMode | undefined): Mode {
  if (flags.has('quiet')) return 'quiet';
  const naming = flags.last('files-with-matches', 'files-without-match');
  if (naming) return naming.name === 'files-with-matches' ? 'names' : 'absent';
  if (flags.has('count')) return 'count';
  return lineMode ? 'lines' : 'matches';
}

function readLineMode(flags: Flags): LineMode | undefined {
  if (!flags.has(...LINE_MODE_FLAGS, ...CONTEXT_FLAGS)) return undefined;
  const [after, before, both] = CONTEXT_FLAGS.map((name: FlagName): number | undefined => {
    const flag = flags.last(name);
    const count = flag && readWholeNumber(flag);
    if ((count ?? 0) > MAX_CONTEXT)
      throw new UsageError(`${flag?.spelling} must be at most ${MAX_CONTEXT}, but got ${count}`);
    return count;
  });
  const hasContext = flags.has(...CONTEXT_FLAGS);
  const separator = flags.last('group-separator', 'no-group-separator');
  const separatesGroups = hasContext && separator?.name !== 'no-group-separator';
  return {
    invert: flags.has('invert-match'),
    before: before ?? both ?? 0,
    after: after ?? both ?? 0,
    hasContext,
    groupSeparator: separatesGroups
      ? (separator?.bytes ?? Buffer.from(separator?.value ?? '--'))
      : undefined,
    wholeLines: flags.has('line-regexp'),
    onlyMatches: flags.has('only-matching'),
    showsNumbers: flags.has('line-number'),
    showsOffsets: flags.has('byte-offset'),
  };
}

function readLimit(flags: Flags): number {
  const value = flags.last('max-count')?.value ?? '-1';
  if (/^-0*1$/.test(value)) return Infinity;
  if (/^\d+$/.test(value)) return Number(value);
  throw new UsageError(`-m must be a whole number, or -1 for no limit, but got ${quote(value)}`);
}

function readNaming(flags: Flags, isLineMode: boolean): Settings['namesFiles'] {
  const chosen = flags.last('with-filename', 'no-filename');
  if (chosen) return chosen.name === 'with-filename';
  return flags.operands.length > 1 || (flags.has('recursive') && (isLineMode ? 'found' : true));
}

function checkTrace(flags: Flags, mode: Mode, needleCount: number): void {
  if (flags.operands.length > 1 || flags.has('recursive', 'shard'))
    throw new UsageError('--trace takes one input');
  if (needleCount > 1 || flags.has('needle-list')) throw new UsageError('--trace takes one needle');
  if (mode !== 'matches' || flags.has('ignore-case', 'ignore-accents', 'no-overlap', 'word')) {
    throw new UsageError(
      '--trace follows the textbook, so it takes none of -i, -w, -c, -l, -L, -q, --no-overlap, --ignore-accents or line mode',
    );
  }
}

function readThreads(value: string = 'auto'): Settings['threads'] {
  if (value === 'auto') return value;
  if (/^0*[1-9]\d*$/.test(value)) return Number(value);
  throw new UsageError(`--threads must be auto or a whole number from 1, but got ${quote(value)}`);
}

function readShard(flags: Flags, lineMode: LineMode | undefined): Settings['shard'] {
  const files = flags.operands;
  const value = flags.last('shard')?.value;
  if (value === undefined) return undefined;
  const [number, count] = /^(\d{1,15})\/(\d{1,15})$/.exec(value)?.slice(1).map(Number) ?? [0, 0];
  if (number < 1 || number > count)
    throw new UsageError(`--shard must be K/N, with K from 1 to N, but got ${quote(value)}`);
  const looksBack = lineMode ? lineMode.hasContext : flags.has('no-overlap');
  if (looksBack || flags.has('line-number') || readLimit(flags) < Infinity) {
    const third = lineMode ? '-A, -B, -C' : '--no-overlap';
    throw new UsageError(`--shard takes none of -n, -m, ${third}, which depend on the other parts`);
  }
  if (files.includes(STANDARD_INPUT) || (files.length === 0 && !flags.has('recursive')))
    throw new UsageError('--shard needs files, and cannot cut standard input');
  return { place: number - 1, count };
}

function choose<Choice extends string>(flag: Flag | undefined, choices: readonly Choice[]): Choice {
  const value = flag?.value ?? choices[0];
  if (choices.includes(value as Choice)) return value as Choice;
  throw new UsageError(
    `--${flag?.name} must be one of ${choices.join(', ')}, but got ${quote(value)}`,
  );
}

function readWholeNumber({ spelling, value }: Flag): number {
  if (/^\d+$/.test(value)) return Number(value);
  throw new UsageError(`${spelling} must be a whole number, but got ${quote(value)}`);
}

function checkEncoding(label: string | undefined): string | undefined {
  if (resolveEncoding(label) === HEX) throw new UsageError('for a needle in hex, use --hex');
  return label;
}
