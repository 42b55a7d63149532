// --include, --exclude and --exclude-dir.

import { basename } from 'node:path';
import type { Flag, Flags } from './flags.js';

/** `*`, or a test of one character. */
type GlobToken = '*' | ((character: string) => boolean);

interface Glob {
  readonly parts: readonly GlobToken[];
  readonly hasSlash: boolean;
}

const GLOB_PART = /\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]|\\.|./gsu;
const SET_PART = /\[:(\w+):\]|\\?(.)-\\?(.)|\\?(.)/gsu;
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
function fitsEnd({ parts, hasSlash }: Glob, path: string): boolean {
  if (fits(parts, basename(path))) return true;
  if (!hasSlash) return false;
  const starts = Array.from(path.matchAll(/\/(?!\/)/g), ({ index }): number => index + 1);
  return [0, ...starts].some((start: number): boolean => fits(parts, path.slice(start)));
}

function readGlob(pattern: string): Glob {
  const parts: string[] = pattern.match(GLOB_PART) ?? [];
  return {
    parts: parts.map(readPart),
    hasSlash: parts.some((part: string): boolean => part.endsWith('/')),
  };
}

function readPart(part: string): GlobToken {
  if (part === '*') return part;
  if (part === '?') return (): boolean => true;
  if (part[0] === '[' && part.length > 2) return readSet(part.slice(1, -1));
  const literal = part.replace(/^\\(?=.)/s, '');
  return (character: string): boolean => character === literal;
}

function readSet(set: string): (character: string) => boolean {
  const isNegated = /^[!^]./s.test(set);
  const parts = [...set.slice(isNegated ? 1 : 0).matchAll(SET_PART)];
  return (character: string): boolean =>
    isNegated !==
    parts.some(([, name, from, to, single]): boolean =>
      name
        ? Object.hasOwn(CLASSES, name) && CLASSES[name].test(character)
        : character >= (from ?? single) && character <= (to ?? single),
    );
}

/** It returns only to the latest `*`, where a `RegExp` would try every way for all of them. */
function fits(parts: readonly GlobToken[], name: string): boolean {
  const characters = [...name];
  let [part, at, star, starAt] = [0, 0, -1, 0];
  while (at < characters.length) {
    const test = parts[part];
    if (test === '*') [star, starAt] = [part++, at];
    else if (test?.(characters[at])) [part, at] = [part + 1, at + 1];
    else if (star < 0) return false;
    else [part, at] = [star + 1, ++starAt];
  }
  return parts.slice(part).every((rest): boolean => rest === '*');
}
