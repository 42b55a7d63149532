// --include, --exclude and --exclude-dir.

import { basename } from 'node:path';
import type { Flag, Flags } from './flags.js';

interface Glob {
  readonly expression: RegExp;
  readonly hasSlash: boolean;
}

const TOKEN = /\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|./gsu;
const SET_MEMBER = /\[:(\w+):\]|\\?(.)-\\?(.)|\\?(.)/gsu;
const CLASSES: Readonly<Record<string, string>> = {
  alpha: '\\p{L}',
  alnum: '\\p{L}\\d',
  digit: '\\d',
  xdigit: '\\da-fA-F',
  lower: '\\p{Ll}',
  upper: '\\p{Lu}',
  punct: '\\p{P}\\p{S}',
  space: '\\s',
  blank: ' \\t',
};

export class NameFilter {
  private readonly files: readonly { readonly includes: boolean; readonly glob: Glob }[];
  private readonly directories: readonly Glob[];

  constructor(flags: Flags) {
    this.files = flags
      .all('include', 'exclude')
      .map(({ name, value }: Flag) => ({ includes: name === 'include', glob: readGlob(value) }));
    this.directories = flags
      .all('exclude-dir')
      .map(({ value }: Flag): Glob => readGlob(value.replace(/(?<=.)\/+$/s, '')));
  }

  /** The last pattern that fits decides. Without one, a file is left out if the first is an `--include`. */
  takesFile(name: string): boolean {
    const { files } = this;
    if (files.length === 0) return true;
    return (
      files.findLast(({ glob }): boolean => fitsEnd(glob, name))?.includes ?? !files[0].includes
    );
  }

  takesDirectory(name: string): boolean {
    return !this.directories.some((glob: Glob): boolean => fitsEnd(glob, name));
  }
}

/**
 * A pattern with a slash is tried on the whole path, and from each of its folders on. grep tries any
 * pattern so, but then `.*` leaves out `./src`.
 */
function fitsEnd({ expression, hasSlash }: Glob, path: string): boolean {
  if (expression.test(basename(path))) return true;
  if (!hasSlash) return false;
  const starts = Array.from(path.matchAll(/\/(?!\/)/g), ({ index }): number => index + 1);
  return [0, ...starts].some((start: number): boolean => expression.test(path.slice(start)));
}

function readGlob(pattern: string): Glob {
  const tokens: string[] = pattern.match(TOKEN) ?? [];
  const [first, ...rest] = tokens.map(sourceOf).join('').split('*');
  // What stands between two stars takes its first place for good. A plain `.*` would try every way for all of them.
  const afterStar = (run: string, place: number): string =>
    place < rest.length - 1 ? `(?=(.*?${run}))\\${place + 1}` : `.*${run}`;
  return {
    expression: new RegExp(`^${first}${rest.map(afterStar).join('')}$`, 'su'),
    hasSlash: tokens.some((token: string): boolean => token.endsWith('/')),
  };
}

/** A token as the source of a `RegExp`. A star stays as it is. */
function sourceOf(token: string): string {
  if (token === '*' || token === '?') return token === '*' ? token : '.';
  if (token[0] !== '[' || token.length <= 2)
    return token.replace(/^\\(?=.)/s, '').replace(/./gsu, literal);
  const isNegated = /^\[[!^]../s.test(token);
  const members = token
    .slice(isNegated ? 2 : 1, -1)
    .replace(
      SET_MEMBER,
      (_: string, name?: string, from?: string, to?: string, single?: string): string => {
        if (name) return Object.hasOwn(CLASSES, name) ? CLASSES[name] : '';
        const [low, high] = [
          literal((from ?? single) as string),
          literal((to ?? single) as string),
        ];
        return low <= high ? `${low}-${high}` : '';
      },
    );
  return `[${isNegated ? '^' : ''}${members}]`;
}

/** These sort as their code points do. */
function literal(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16).padStart(6, '0')}}`;
}
