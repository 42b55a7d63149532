import { quote } from '../input/arguments.js';

/** A needle with wildcards costs up to its length at each shift, so that is bounded. */
const MAX_SIGNATURE_LENGTH = 1024;

/** `wildBits` are those that a `?` stands for, if there is one. They are 0 in `bytes`. */
interface HexBytes {
  readonly bytes: Uint8Array;
  readonly wildBits: Uint8Array | undefined;
}

/** White space may stand between bytes. Throws a `RangeError` that names the `argument` and the place. */
export function readHex(text: string, argument: string, allowsWildcards: boolean): HexBytes {
  const malformed = (cause: string): RangeError =>
    new RangeError(`${argument} is malformed hex: ${cause}`);
  const stray = (allowsWildcards ? /[^0-9a-fA-F?\s]/u : /[^0-9a-fA-F\s]/u).exec(text);
  if (stray) {
    const hint = stray[0] === '?' ? ', and only a needle may have wildcards' : '';
    throw malformed(`${quote(stray[0])} at index ${stray.index} is not a hex digit${hint}`);
  }
  const bytes = new Uint8Array(hexLength(text));
  const wildBits = text.includes('?') ? new Uint8Array(bytes.length) : undefined;
  for (let index = 0, at = 0; index < text.length; index++) {
    if (isSpace(text, index)) continue;
    if (isSpace(text, index + 1))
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
  if (wildBits && bytes.length > MAX_SIGNATURE_LENGTH) {
    throw new RangeError(
      `${argument} has wildcards, so it must be at most ${MAX_SIGNATURE_LENGTH} bytes, but has ${bytes.length}`,
    );
  }
  return { bytes, wildBits };
}

/** In bytes, if it is well formed. */
export function hexLength(text: string): number {
  let digits = 0;
  for (let index = 0; index < text.length; index++) if (!isSpace(text, index)) digits++;
  return digits >> 1;
}

/** Of text that has only digits, `?` and white space. Its end counts too. */
function isSpace(text: string, index: number): boolean {
  const code = text.charCodeAt(index);
  return !(code > 0x20 && code < 0x80);
}
