// The command line, checked and turned into settings.

import { parseArgs } from 'node:util';
import { quote } from '../input/errors.js';
import { HEX, resolveEncoding } from '../pattern/encodings.js';
import type { EngineChoice } from '../types.js';
import { UsageError } from './errors.js';
import { STANDARD_INPUT } from './raw-arguments.js';

export type Mode = 'matches' | 'lines' | 'count' | 'names' | 'quiet' | 'trace';

/** A needle, a file that is one, or a file that lists several. */
export interface NeedleArgument {
  readonly kind: 'text' | 'file' | 'list';
  readonly value: string;
}

export interface Settings {
  readonly needles: readonly NeedleArgument[];
  readonly files: readonly string[];
  readonly isRecursive: boolean;
  readonly namesFiles: boolean;
  readonly threads: number | 'auto';
  /** `place` counts from 0. */
  readonly shard: { readonly place: number; readonly count: number } | undefined;
  readonly mode: Mode;
  readonly hex: boolean;
  readonly ignoreCase: boolean;
  readonly wholeWord: boolean;
  readonly encoding: string | undefined;
  readonly overlapping: boolean;
  readonly limit: number;
  readonly json: boolean;
  readonly color: boolean;
  readonly engine: EngineChoice;
}

const OPTIONS = {
  needle: { type: 'string', short: 'e', multiple: true },
  'needle-file': { type: 'string', short: 'f', multiple: true },
  'needle-list': { type: 'string', multiple: true },
  word: { type: 'boolean', short: 'w' },
  recursive: { type: 'boolean', short: 'r' },
  threads: { type: 'string' },
  shard: { type: 'string' },
  hex: { type: 'boolean' },
  'ignore-case': { type: 'boolean', short: 'i' },
  encoding: { type: 'string' },
  'no-overlap': { type: 'boolean' },
  'max-count': { type: 'string', short: 'm' },
  count: { type: 'boolean', short: 'c' },
  'line-number': { type: 'boolean', short: 'n' },
  'files-with-matches': { type: 'boolean', short: 'l' },
  quiet: { type: 'boolean', short: 'q' },
  json: { type: 'boolean' },
  color: { type: 'string' },
  trace: { type: 'boolean' },
  engine: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

type OptionName = keyof typeof OPTIONS;
/** Each option's values in order; a flag has an empty string. */
type Given = Partial<Record<OptionName, string[]>>;

const NEEDLE_KINDS: Partial<Record<OptionName, NeedleArgument['kind']>> = {
  needle: 'text',
  'needle-file': 'file',
  'needle-list': 'list',
};

/** Where several are given the first of these wins, as in grep. */
const MODES: readonly (readonly [OptionName, Mode])[] = [
  ['quiet', 'quiet'],
  ['files-with-matches', 'names'],
  ['count', 'count'],
  ['line-number', 'lines'],
];

export function readArguments(args: string[]): Settings | 'help' | 'version' {
  const { given, needles, positionals: files } = tokenize(args);
  if (given.help) return 'help';
  if (given.version) return 'version';
  if (needles.length + files.length === 0) throw new UsageError('a needle is missing');
  if (needles.length === 0) needles.push({ kind: 'text', value: files.shift() as string });
  const mode = MODES.find(([name]): boolean => name in given)?.[1] ?? 'matches';
  if (given.trace) checkTrace(given, mode, needles, files);
  const color = choose('--color', given.color, ['auto', 'always', 'never']);
  const suitsColor = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const limit = readLimit(given['max-count']?.at(-1));
  return {
    needles,
    files,
    isRecursive: 'recursive' in given,
    namesFiles: 'recursive' in given || files.length > 1,
    threads: readThreads(given.threads?.at(-1)),
    shard: readShard(given, files),
    mode: given.trace ? 'trace' : mode,
    hex: 'hex' in given,
    ignoreCase: 'ignore-case' in given,
    wholeWord: 'word' in given,
    encoding: checkEncoding(given.encoding?.at(-1)),
    overlapping: !given['no-overlap'],
    limit: mode === 'quiet' || mode === 'names' ? Math.min(limit, 1) : limit,
    json: 'json' in given,
    color: color === 'always' || (color === 'auto' && suitsColor === true),
    engine: choose('--engine', given.engine, ['auto', 'wasm', 'js']),
  };
}

/** Not in strict mode, which refuses `-e -x` although that is what `-e` is for. */
function tokenize(args: string[]): {
  given: Given;
  needles: NeedleArgument[];
  positionals: string[];
} {
  const { tokens, positionals } = parseArgs({
    args,
    options: OPTIONS,
    strict: false,
    tokens: true,
  });
  const given: Given = {};
  const needles: NeedleArgument[] = [];
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(OPTIONS, token.name)) {
      throw new UsageError(`unknown option ${quote(token.rawName)}; put -e before such a needle`);
    }
    const name = token.name as OptionName;
    if ((OPTIONS[name].type === 'string') !== (token.value !== undefined)) {
      throw new UsageError(
        `${token.rawName} ${token.value === undefined ? 'needs a' : 'takes no'} value`,
      );
    }
    (given[name] ??= []).push(token.value ?? '');
    const kind = NEEDLE_KINDS[name];
    if (kind) needles.push({ kind, value: token.value ?? '' });
  }
  return { given, needles, positionals };
}

function checkTrace(
  given: Given,
  mode: Mode,
  needles: readonly NeedleArgument[],
  files: readonly string[],
): void {
  if (files.length > 1 || given.recursive || given.shard)
    throw new UsageError('--trace takes one input');
  if (needles.length > 1 || given['needle-list']) throw new UsageError('--trace takes one needle');
  if (mode !== 'matches' || given['ignore-case'] || given['no-overlap'] || given.word) {
    throw new UsageError(
      '--trace follows the textbook, so it takes none of -i, -w, -c, -n, -l, -q, --no-overlap',
    );
  }
}

function readThreads(value: string = 'auto'): Settings['threads'] {
  if (value === 'auto') return value;
  if (/^0*[1-9]\d*$/.test(value)) return Number(value);
  throw new UsageError(`--threads must be auto or a whole number from 1, but got ${quote(value)}`);
}

function readShard(given: Given, files: readonly string[]): Settings['shard'] {
  const value = given.shard?.at(-1);
  if (value === undefined) return undefined;
  const [number, count] = /^(\d{1,15})\/(\d{1,15})$/.exec(value)?.slice(1).map(Number) ?? [0, 0];
  if (number < 1 || number > count)
    throw new UsageError(`--shard must be K/N, with K from 1 to N, but got ${quote(value)}`);
  if (given['line-number'] || given['max-count'] || given['no-overlap'])
    throw new UsageError(
      '--shard takes none of -n, -m, --no-overlap, which depend on the parts before it',
    );
  if (files.includes(STANDARD_INPUT) || (files.length === 0 && !given.recursive))
    throw new UsageError('--shard needs files, and cannot cut standard input');
  return { place: number - 1, count };
}

function choose<Choice extends string>(
  flag: string,
  values: string[] | undefined,
  choices: readonly Choice[],
): Choice {
  const value = values?.at(-1) ?? choices[0];
  if (choices.includes(value as Choice)) return value as Choice;
  throw new UsageError(`${flag} must be one of ${choices.join(', ')}, but got ${quote(value)}`);
}

function readLimit(value: string | undefined): number {
  if (value === undefined) return Infinity;
  if (/^\d+$/.test(value)) return Number(value);
  throw new UsageError(`-m must be a whole number, but got ${quote(value)}`);
}

function checkEncoding(label: string | undefined): string | undefined {
  if (resolveEncoding(label) === HEX) throw new UsageError('for a needle in hex, use --hex');
  return label;
}
