// The command line, checked and turned into settings.

import { parseArgs } from 'node:util';
import { quote } from '../input/errors.js';
import { HEX, resolveEncoding } from '../pattern/encodings.js';
import type { EngineName } from '../types.js';

export const STANDARD_INPUT = '-';

export type Mode = 'matches' | 'lines' | 'count' | 'names' | 'quiet' | 'trace';

export interface Settings {
  readonly needle: { readonly text: string } | { readonly file: string };
  readonly files: readonly string[];
  readonly mode: Mode;
  readonly hex: boolean;
  readonly ignoreCase: boolean;
  readonly encoding: string | undefined;
  readonly overlapping: boolean;
  readonly limit: number;
  readonly json: boolean;
  readonly color: boolean;
  readonly engine: EngineName | 'auto';
}

export class UsageError extends Error {}

const OPTIONS = {
  needle: { type: 'string', short: 'e', multiple: true },
  'needle-file': { type: 'string', short: 'f', multiple: true },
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

/** Where several are given the first of these wins, as in grep. */
const MODES: readonly (readonly [OptionName, Mode])[] = [
  ['quiet', 'quiet'],
  ['files-with-matches', 'names'],
  ['count', 'count'],
  ['line-number', 'lines'],
];

export function readArguments(args: string[]): Settings | 'help' | 'version' {
  const { given, positionals } = tokenize(args);
  if (given.help) return 'help';
  if (given.version) return 'version';
  const needle = takeNeedle(given, positionals);
  const files = positionals.length > 0 ? positionals : [STANDARD_INPUT];
  const mode = MODES.find(([name]): boolean => name in given)?.[1] ?? 'matches';
  if (given.trace) checkTrace(given, mode, files);
  const color = choose('--color', given.color, ['auto', 'always', 'never']);
  const suitsColor = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const limit = readLimit(given['max-count']?.at(-1));
  return {
    needle,
    files,
    mode: given.trace ? 'trace' : mode,
    hex: 'hex' in given,
    ignoreCase: 'ignore-case' in given,
    encoding: checkEncoding(given.encoding?.at(-1)),
    overlapping: !given['no-overlap'],
    limit: mode === 'quiet' || mode === 'names' ? Math.min(limit, 1) : limit,
    json: 'json' in given,
    color: color === 'always' || (color === 'auto' && suitsColor === true),
    engine: choose('--engine', given.engine, ['auto', 'wasm', 'js']),
  };
}

/** Not in strict mode, which refuses `-e -x` although that is what `-e` is for. */
function tokenize(args: string[]): { given: Given; positionals: string[] } {
  const { tokens, positionals } = parseArgs({
    args,
    options: OPTIONS,
    strict: false,
    tokens: true,
  });
  const given: Given = {};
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
  }
  return { given, positionals };
}

function takeNeedle(given: Given, positionals: string[]): Settings['needle'] {
  const needles: Settings['needle'][] = [
    ...(given.needle ?? []).map((text: string) => ({ text })),
    ...(given['needle-file'] ?? []).map((file: string) => ({ file })),
  ];
  if (needles.length > 1) throw new UsageError('only one needle can be given');
  if (needles.length === 1) return needles[0];
  const text = positionals.shift();
  if (text === undefined) throw new UsageError('a needle is missing');
  return { text };
}

function checkTrace(given: Given, mode: Mode, files: readonly string[]): void {
  if (files.length > 1) throw new UsageError('--trace takes one input');
  if (mode !== 'matches' || given['ignore-case'] || given['no-overlap']) {
    throw new UsageError(
      '--trace follows the textbook, so it takes none of -i, -c, -n, -l, -q, --no-overlap',
    );
  }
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
