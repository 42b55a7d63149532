// Checks of a user's arguments, and the wording of their errors.

import { max, min } from './numbers.js';

export function readOptions<Options extends object>(
  options: Options = {} as Options,
  accepted: string = 'an object',
): Partial<Options> {
  if (typeof options !== 'object' || options === null)
    throw wrongType('options', accepted, options);
  return options;
}

export function readBoolean(value: unknown, name: string, fallback: boolean): boolean {
  if (value === undefined) return fallback;
  if (typeof value !== 'boolean') throw wrongType(name, 'true or false', value);
  return value;
}

/** An integer of 0 or more, or `Infinity`. */
export function readCount(value: unknown, name: string, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  if (value < 0 || Math.floor(value) !== value) {
    throw outOfRange(name, 'an integer of 0 or more', value);
  }
  return value;
}

/** An index as `subarray` reads it: truncated, counted from the end if negative, and clamped. */
export function readIndex(value: unknown, name: string, length: number, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  const index = Math.trunc(value) || 0;
  return index < 0 ? max(length + index, 0) : min(index, length);
}

/** Enough of a string to recognise it by, in a message of one line. */
const QUOTED_LENGTH = 40;

/** Control characters are escaped, those that turn the direction of writing too, since messages end up in terminals. */
export function quote(text: string): string {
  const shown = text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text;
  return JSON.stringify(shown).replace(
    /[\x7f-\x9f\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g,
    unicodeEscape,
  );
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** The built-in class of an object, from any realm. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `the string ${quote(value)}`;
  if (typeof value === 'number' || typeof value === 'boolean' || value == null) return `${value}`;
  if (typeof value !== 'object') return `a ${typeof value}`;
  const name = classOf(value);
  return `${/^[AEIO]/.test(name) ? 'an' : 'a'} ${name}`;
}

export function wrongType(name: string, accepted: string, value: unknown, hint = ''): TypeError {
  return new TypeError(`${name} must be ${accepted}, but got ${describe(value)}${hint}`);
}

export function outOfRange(name: string, accepted: string, value: unknown): RangeError {
  return new RangeError(`${name} must be ${accepted}, but got ${describe(value)}`);
}
