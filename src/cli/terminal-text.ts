// Makes text from files safe to print, and colours it.

import { unicodeEscape } from '../core/arguments.js';

/** All but the tab: they could move the cursor, reorder a line or break one record into two. */
const UNSAFE = /(?!\t)[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** A superset that is many times faster to rule out. */
const MAY_BE_UNSAFE = /[^ -~\xa0-\u061b\u2070-\uffff]/;

type Role = 'file' | 'number' | 'separator' | 'match' | 'suffix';
type Colors = Partial<Record<Role, string>>;

const COLORS: Colors = { file: '35', number: '32', match: '1;31', suffix: '1;32' };
const GREP_COLORS: Colors = { file: '35', number: '32', separator: '36', match: '01;31' };

export type Paint = (role: Role, text: string) => string;

export function escapeControls(text: string): string {
  if (!MAY_BE_UNSAFE.test(text)) return text;
  return text.replace(UNSAFE, (control: string): string =>
    control > '\xff' ? unicodeEscape(control) : `\\x${unicodeEscape(control).slice(4)}`,
  );
}

export function jsonLine(value: object | string): string {
  return `${JSON.stringify(value).replace(UNSAFE, unicodeEscape)}\n`;
}

export function createPaint(color: boolean, isLikeGrep: boolean = false): Paint {
  return (role: Role, text: string): string => {
    const code = (isLikeGrep ? GREP_COLORS : COLORS)[role];
    // grep colours an empty separator too.
    if (!color || code === undefined || (text === '' && !isLikeGrep)) return text;
    return isLikeGrep ? `\x1b[${code}m\x1b[K${text}\x1b[m\x1b[K` : `\x1b[${code}m${text}\x1b[0m`;
  };
}
