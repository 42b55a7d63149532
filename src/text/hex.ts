// From hex to bytes. A needle in hex that has wildcards is a signature, such as `48 8B ?? 4? ? [2] E8`.

import { quote } from '../core/arguments.js';

/** A needle with wildcards costs up to its length at each shift, so that is bounded. */
const MAX_SIGNATURE_LENGTH = 1024;
/** A gap is `[N]`, for N bytes of any value, or a `?` that stands alone, for one. */
const GAPS = /\[(0*[1-9]\d*)\]|(?:^|\s)\?(?!\S)/g;

/** `wildBits` are those that a wildcard stands for, if there is one. They are 0 in `bytes`. */
interface HexBytes {
  readonly bytes: Uint8Array;
  readonly wildBits: Uint8Array | undefined;
}

export function isSignature(hex: string): boolean {
  return /[?[]/.test(hex);
}

/** White space may stand between bytes. Throws a `RangeError` that names the `argument` and the place. */
export function readHex(text: string, argument: string, allowsWildcards: boolean): HexBytes {
  const malformed = (cause: string): RangeError =>
    new RangeError(`${argument} is malformed hex: ${cause}`);
  const hasWildcards = allowsWildcards && isSignature(text);
  const digits = hasWildcards ? text.replace(GAPS, (gap: string) => ' '.repeat(gap.length)) : text;
  const stray = (allowsWildcards ? /[^0-9a-fA-F?\s]/u : /[^0-9a-fA-F\s]/u).exec(digits);
  if (stray) {
    const hint = hintFor(stray[0], allowsWildcards);
    throw malformed(`${quote(stray[0])} at index ${stray.index} is not a hex digit${hint}`);
  }
  const length = hexLength(text);
  if (hasWildcards && length > MAX_SIGNATURE_LENGTH) {
    throw new RangeError(
      `${argument} has wildcards, so it must be at most ${MAX_SIGNATURE_LENGTH} bytes, but has ${length}`,
    );
  }
  const bytes = new Uint8Array(length);
  const wildBits = hasWildcards ? new Uint8Array(length) : undefined;
  const gaps = hasWildcards ? text.matchAll(GAPS) : undefined;
  let gap = gaps?.next().value;
  for (let index = 0, at = 0; index < text.length; index++) {
    if (index === gap?.index) {
      wildBits?.fill(0xff, at, (at += Number(gap[1] ?? 1)));
      gap = gaps?.next().value;
    }
    if (isSpace(digits, index)) continue;
    if (isSpace(digits, index + 1))
      throw malformed(
        `it has an odd number of digits (${2 * at + 1}) up to index ${index}, and a byte needs two`,
      );
    for (let shift = 4; shift >= 0; shift -= 4) {
      const code = text.charCodeAt(shift > 0 ? index : ++index);
      if (wildBits && code === 0x3f) wildBits[at] |= 0xf << shift;
      else bytes[at] |= ((code & 0xf) + (code > 0x39 ? 9 : 0)) << shift;
    }
    at++;
  }
  if (wildBits?.every((bits: number): boolean => bits === 0xff))
    throw new RangeError(`${argument} is all wildcards, and needs at least one hex digit`);
  return { bytes, wildBits };
}

/** In bytes, if it is well formed. */
export function hexLength(text: string): number {
  let digits = 0;
  for (let index = 0; index < text.length; index++) if (!isSpace(text, index)) digits++;
  if (isSignature(text))
    for (const [gap, count = 1] of text.matchAll(GAPS))
      digits += 2 * Number(count) - gap.trim().length;
  return Math.floor(digits / 2);
}

/** Other tools take more kinds of wildcard. */
function hintFor(stray: string, allowsWildcards: boolean): string {
  if ('~(|'.includes(stray)) return '. Negation with ~ and alternatives are not supported';
  if (!isSignature(stray)) return '';
  return allowsWildcards
    ? '. A gap is [N] with N from 1, and a range such as [2-4] is not supported'
    : ', and only a needle may have wildcards';
}

/** Of text that has only digits, wildcards and white space. Its end counts too. */
function isSpace(text: string, index: number): boolean {
  const code = text.charCodeAt(index);
  return !(code > 0x20 && code < 0x80);
}
