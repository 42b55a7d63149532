// How the kernel's bytes stand in JavaScript: as printable ASCII, one or two characters for each. Hex would be twice as
// long to parse, and base64 hides a binary's repeats from gzip.

/** The characters from `#` on are the digits, and the two after them each add a multiple of their number to the next. */
const ZERO = 35;
const DIGITS = 90;
/** Makes one digit of the byte 0xfd, with which every SIMD instruction starts. */
const BIAS = 5;

/** For the build. */
export function inline(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) {
    const value = (byte + BIAS) & 0xff;
    if (value >= DIGITS)
      text += String.fromCharCode(ZERO + DIGITS - 1 + Math.floor(value / DIGITS));
    text += String.fromCharCode(ZERO + (value % DIGITS));
  }
  return text;
}

export function readInlined(text: string): Uint8Array<ArrayBuffer> {
  const bytes: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    bytes.push(
      (digit < DIGITS ? digit : (digit - DIGITS + 1) * DIGITS + text.charCodeAt(++at) - ZERO) -
        BIAS,
    );
  }
  return new Uint8Array(bytes);
}
