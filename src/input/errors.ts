// The wording of errors.

/** Enough of a string to recognise it by, in a message of one line. */
const QUOTED_LENGTH = 40;

/** Control characters are escaped, since messages end up in terminals. */
export function quote(text: string): string {
  const shown = text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text;
  return JSON.stringify(shown).replace(/[\p{Cc}\p{Bidi_Control}]/gu, unicodeEscape);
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

/** A global that some hosts lack. It is looked up only when the `feature` that needs it is used. */
export function requireGlobal<
  Name extends 'Buffer' | 'TextDecoder' | 'TransformStream' | 'ReadableStream',
>(name: Name, feature: string): (typeof globalThis)[Name] {
  const value = globalThis[name];
  if (value === undefined) throw new Error(`${feature} needs ${name}, which this host lacks`);
  return value;
}
