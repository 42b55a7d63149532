// From the words of the command line to its flags, in order.

import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { quote } from '../core/arguments.js';
import { UsageError } from './errors.js';

const FLAGS = {
  needle: { type: 'string', short: 'e' },
  'needle-file': { type: 'string' },
  'needle-list': { type: 'string', short: 'f' },
  hex: { type: 'boolean' },
  'ignore-case': { type: 'boolean', short: 'i' },
  'ignore-accents': { type: 'boolean' },
  word: { type: 'boolean', short: 'w' },
  'line-regexp': { type: 'boolean', short: 'x' },
  encoding: { type: 'string' },
  'no-overlap': { type: 'boolean' },
  'max-count': { type: 'string', short: 'm' },
  lines: { type: 'boolean' },
  'invert-match': { type: 'boolean', short: 'v' },
  'after-context': { type: 'string', short: 'A' },
  'before-context': { type: 'string', short: 'B' },
  context: { type: 'string', short: 'C' },
  'group-separator': { type: 'string' },
  'no-group-separator': { type: 'boolean' },
  'only-matching': { type: 'boolean', short: 'o' },
  'byte-offset': { type: 'boolean', short: 'b' },
  recursive: { type: 'boolean', short: 'r' },
  include: { type: 'string' },
  exclude: { type: 'string' },
  'exclude-dir': { type: 'string' },
  threads: { type: 'string' },
  shard: { type: 'string' },
  count: { type: 'boolean', short: 'c' },
  'line-number': { type: 'boolean', short: 'n' },
  'files-with-matches': { type: 'boolean', short: 'l' },
  'files-without-match': { type: 'boolean', short: 'L' },
  quiet: { type: 'boolean', short: 'q' },
  'no-messages': { type: 'boolean', short: 's' },
  'with-filename': { type: 'boolean', short: 'H' },
  'no-filename': { type: 'boolean', short: 'h' },
  null: { type: 'boolean', short: 'Z' },
  json: { type: 'boolean' },
  color: { type: 'boolean' },
  trace: { type: 'boolean' },
  engine: { type: 'string' },
  'fixed-strings': { type: 'boolean', short: 'F' },
  text: { type: 'boolean', short: 'a' },
  'line-buffered': { type: 'boolean' },
  help: { type: 'boolean' },
  version: { type: 'boolean' },
} as const;

export type FlagName = keyof typeof FLAGS;

/** grep's long spellings, where ours differ. */
const SYNONYMS: Readonly<Record<string, FlagName>> = {
  regexp: 'needle',
  file: 'needle-list',
  'word-regexp': 'word',
  silent: 'quiet',
  colour: 'color',
};

export const STANDARD_INPUT = '-';
export const COLOR_CHOICES = ['auto', 'always', 'never'] as const;

/** A flag that takes no value has an empty one. */
export interface Flag {
  readonly name: FlagName;
  readonly spelling: string;
  readonly value: string;
  /** The value's own bytes, if they are not UTF-8. */
  readonly bytes?: Buffer | undefined;
}

/** An argument or a file's name. It need not be text, so it may be bytes. */
export type Name = string | Buffer;

export class Flags {
  readonly operands: Name[] = [];
  private readonly given: Flag[] = [];

  constructor(args: string[]) {
    const synonyms = Object.entries(SYNONYMS).map(([other, name]) => [
      other,
      { type: FLAGS[name].type },
    ]);
    // Not in strict mode, which refuses `-e -x` although that is what `-e` is for.
    const options = { ...FLAGS, ...(Object.fromEntries(synonyms) as object) };
    const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
    const raw = readRawArguments(args);
    for (let place = 0; place < tokens.length; place++) {
      const token = tokens[place];
      if (token.kind === 'positional') this.operands.push(raw[token.index] ?? token.value);
      if (token.kind !== 'option') continue;
      const name = readName(token.name, token.rawName);
      let { value } = token;
      if (name === 'color' && value === undefined) {
        const next = tokens[place + 1];
        const isChoice =
          next?.kind === 'positional' && COLOR_CHOICES.some((choice) => choice === next.value);
        value = isChoice ? args[tokens[++place].index] : 'auto';
      } else if (name !== 'color' && (FLAGS[name].type === 'string') !== (value !== undefined))
        throw new UsageError(
          `${token.rawName} ${value === undefined ? 'needs a' : 'takes no'} value`,
        );
      // A value is the next argument, or the end of the flag's own.
      const at = token.index + Number(token.inlineValue === false);
      const bytes = token.value
        ? raw[at]?.subarray(args[at].length - token.value.length)
        : undefined;
      this.given.push({ name, spelling: token.rawName, value: value ?? '', bytes });
    }
  }

  has(...names: FlagName[]): boolean {
    return this.last(...names) !== undefined;
  }

  all(...names: FlagName[]): Flag[] {
    return this.given.filter(({ name }: Flag): boolean => names.includes(name));
  }

  last(...names: FlagName[]): Flag | undefined {
    return this.all(...names).at(-1);
  }
}

function readName(name: string, spelling: string): FlagName {
  if (Object.hasOwn(SYNONYMS, name)) return SYNONYMS[name];
  if (Object.hasOwn(FLAGS, name)) return name as FlagName;
  const advice = adviceForGrepFlag(spelling);
  if (advice)
    throw new UsageError(`${spelling} is a flag of grep's that bmsearch lacks; ${advice}`);
  throw new UsageError(`unknown option ${quote(spelling)}; put -e before such a needle`);
}

/** The flags of GNU grep that the command lacks, each with the nearest way. */
const ADVICE: Readonly<Record<string, string>> = {
  '-E --extended-regexp -G --basic-regexp -P --perl-regexp':
    'needles are literal, so give each alternative with its own -e',
  '-y': 'use -i',
  '--no-ignore-case': 'leave out -i',
  '-R --dereference-recursive': 'use -r, which follows only the links that it is given',
  '-d --directories': 'use -r to enter directories, and --exclude-dir to skip some',
  '-D --devices': '-r skips devices, and any that you name is read',
  '--exclude-from': 'give each pattern with its own --exclude',
  '-I --binary-files': 'binary files are searched like any other, so leave them out with --exclude',
  '-U --binary -u --unix-byte-offsets': 'files are always read as they are, so leave it out',
  '-z --null-data': 'lines end at LF, so turn NULs into that with tr',
  '-T --initial-tab': 'lay the output out from --json',
  '--label': 'standard input has no other name, so leave it out with --no-filename',
  '-V': 'use --version',
  '-0 -1 -2 -3 -4 -5 -6 -7 -8 -9':
    'use -C N for N lines of context, or -e before a needle that is a number',
};

function adviceForGrepFlag(spelling: string): string | undefined {
  return Object.entries(ADVICE).find(([flags]): boolean =>
    flags.split(' ').includes(spelling),
  )?.[1];
}

/**
 * Node reads the command line as UTF-8, and puts U+FFFD for bytes that are not. This gives the true bytes of each
 * argument to which that has happened, if the system tells.
 */
function readRawArguments(args: readonly string[]): (Buffer | undefined)[] {
  if (!args.some((argument: string): boolean => argument.includes('\ufffd'))) return [];
  try {
    // Each ends with a NUL, and Node's own arguments come first.
    const all = readFileSync('/proc/self/cmdline', 'latin1').split('\0');
    return all.slice(-1 - args.length, -1).map((latin1: string, place: number) => {
      const bytes = Buffer.from(latin1, 'latin1');
      return !isUtf8(bytes) && bytes.toString() === args[place] ? bytes : undefined;
    });
  } catch {
    return [];
  }
}
