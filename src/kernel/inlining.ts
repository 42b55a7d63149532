// How the kernel is written in a string. Base64 hides a binary's repeats from gzip; this gives each byte
// one printable character, after one of two more if its value is high, and compresses a third better.

const FIRST_CODE = 0x20;
/** With the two characters that stand for once and twice this many, it fills ASCII up to `~`. */
const RADIX = 93;
/** Wraps the highest bytes around to low values: one of them starts every SIMD instruction. */
const ROTATION = 4;

export function encodeInline(bytes: Uint8Array): string {
  const codes = Array.from(bytes, (byte: number): number[] => {
    const value = (byte + ROTATION) % 256;
    return value < RADIX ? [value] : [RADIX - 1 + Math.floor(value / RADIX), value % RADIX];
  });
  return String.fromCharCode(...codes.flat().map((code: number): number => FIRST_CODE + code));
}

export function decodeInline(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index) - FIRST_CODE;
    if (code < RADIX) bytes[length++] += code - ROTATION;
    else bytes[length] = RADIX * (code - RADIX + 1);
  }
  return bytes.subarray(0, length);
}

// For the build: turns the source of @assemblyscript/loader into the body of a function. Its helpers
// for strings and other objects are left out: the kernel has none, and they are most of its size.

const EDITS: readonly (readonly [pattern: RegExp, replacement: string])[] = [
  [/^export default.*/gms, ''],
  [/^export /gm, ''],
  [/= postInstantiate\(extended, instance\)/g, '= instance.exports'],
  [/getStringImpl\(memory\.buffer, ptr\)/g, 'ptr'],
];

/** Throws if the loader has changed so that an edit finds nothing to do. */
export function loaderBody(source: string): string {
  return EDITS.reduce((text: string, [pattern, replacement]): string => {
    const edited = text.replace(pattern, replacement);
    if (edited === text) throw new Error(`@assemblyscript/loader no longer has ${pattern}`);
    return edited;
  }, source);
}
