// --include, --exclude and --exclude-dir.

import { basename, sep } from 'node:path';
import type { Flag, Flags } from './flags.js';

/** `*`, or a test of one character. */
type GlobToken = '*' | ((character: string) => boolean);

interface Glob {
  readonly tokens: readonly GlobToken[];
  readonly hasSlash: boolean;
}

const GLOB_TOKEN = /\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|./gsu;
const SET_ITEM = /\[:(\w+):\]|\\?(.)-\\?(.)|\\?(.)/gsu;
const CLASSES: Readonly<Record<string, RegExp>> = {
  alpha: /\p{L}/u,
  alnum: /[\p{L}\d]/u,
  digit: /\d/,
  xdigit: /[\da-f]/i,
  lower: /\p{Ll}/u,
  upper: /\p{Lu}/u,
  punct: /[\p{P}\p{S}]/u,
  space: /\s/,
  blank: /[ \t]/,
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
function fitsEnd({ tokens, hasSlash }: Glob, ownPath: string): boolean {
  if (fits(tokens, basename(ownPath))) return true;
  if (!hasSlash) return false;
  const path = ownPath.replaceAll(sep, '/');
  const starts = Array.from(path.matchAll(/\/(?!\/)/g), ({ index }): number => index + 1);
  return [0, ...starts].some((start: number): boolean => fits(tokens, path.slice(start)));
}

function readGlob(pattern: string): Glob {
  const sources: string[] = pattern.match(GLOB_TOKEN) ?? [];
  return {
    tokens: sources.map(readToken),
    hasSlash: sources.some((source: string): boolean => source.endsWith('/')),
  };
}

function readToken(source: string): GlobToken {
  if (source === '*') return source;
  if (source === '?') return (): boolean => true;
  if (source[0] === '[' && source.length > 2) return readSet(source.slice(1, -1));
  const literal = source.replace(/^\\(?=.)/s, '');
  return (character: string): boolean => character === literal;
}

function readSet(set: string): (character: string) => boolean {
  const isNegated = /^[!^]./s.test(set);
  const items = [...set.slice(isNegated ? 1 : 0).matchAll(SET_ITEM)];
  return (character: string): boolean =>
    isNegated !==
    items.some(([, name, from, to, single]): boolean =>
      name
        ? Object.hasOwn(CLASSES, name) && CLASSES[name].test(character)
        : character >= (from ?? single) && character <= (to ?? single),
    );
}

/** It returns only to the latest `*`, where a `RegExp` would try every way for all of them. */
function fits(tokens: readonly GlobToken[], name: string): boolean {
  const characters = [...name];
  let [next, at, star, starAt] = [0, 0, -1, 0];
  while (at < characters.length) {
    const test = tokens[next];
    if (test === '*') [star, starAt] = [next++, at];
    else if (test?.(characters[at])) [next, at] = [next + 1, at + 1];
    else if (star < 0) return false;
    else [next, at] = [star + 1, ++starAt];
  }
  return tokens.slice(next).every((rest): boolean => rest === '*');
}
