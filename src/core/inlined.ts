// How the kernel's bytes stand in JavaScript: as printable ASCII, one or two characters for each. Hex would be twice as
// long to parse, and base64 hides a binary's repeats from gzip.

/** The characters from the space to `|` are the digits 0 to 92. A `}` before a digit adds 93, and a `~` twice that. */
const ZERO = 32;
const DIGITS = 93;
const LAST_DIGIT: number = ZERO + DIGITS - 1;
/** Makes one digit of the byte 0xfd, with which every SIMD instruction starts. */
const BIAS = 8;

/** For the build. */
export function inline(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) {
    const value = (byte + BIAS) & 0xff;
    if (value >= DIGITS) text += String.fromCharCode(LAST_DIGIT + Math.floor(value / DIGITS));
    text += String.fromCharCode(ZERO + (value % DIGITS));
  }
  return text;
}

export function readInlined(text: string): Uint8Array<ArrayBuffer> {
  const bytes: number[] = [];
  for (let at = 0; at < text.length; at++) {
    let code = text.charCodeAt(at);
    if (code > LAST_DIGIT) code = (code - LAST_DIGIT) * DIGITS + text.charCodeAt(++at);
    bytes.push(code - (ZERO + BIAS));
  }
  return new Uint8Array(bytes);
}
