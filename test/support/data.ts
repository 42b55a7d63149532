import fc from 'fast-check';

// `npm run fuzz` sets another.
const SEED = Number(globalThis.process?.env.TEST_SEED ?? 20261221);
fc.configureGlobal({ seed: SEED });

/** `npm test` tries one place in this many, and every other run all. It shares no factor with a vector's width. */
export const STEP = globalThis.process?.env.TEST_QUICK ? 7 : 1;
/** A number of rounds or a size, of which `npm test` takes the same share. */
export const scaled = (full) => Math.ceil(full / STEP);
/** The places from `first` to `last`. `npm test` takes that share of them, and all beside an edge. */
export const placesAround = (edges, first, last) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index).filter(
    (place) => place % STEP === 0 || edges.some((edge) => Math.abs(place - edge) <= 1),
  );

export const ENGINES = ['wasm', 'js'] as const;
/** Only `auto` leaves short text to the naive loop and to the host. */
export const CHOICES = [...ENGINES, 'auto'] as const;

export const utf8 = (text) => new TextEncoder().encode(text);
export const decode = (bytes) => new TextDecoder().decode(bytes);

/** Gives a function from a bound to an integer below it. */
export function seededRandom(seed) {
  let state = Math.imul(seed + 1 + SEED - 20261221, 2654435761) | 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

export function randomBytes(random, length, alphabetSize = 256) {
  const first = alphabetSize < 100 ? 97 : 0;
  return new Uint8Array(length).map(() => first + random(alphabetSize));
}

export function* wordsUpTo(maxLength, letters = 'ab', prefix = '') {
  yield prefix;
  if (prefix.length === maxLength) return;
  for (const letter of letters) yield* wordsUpTo(maxLength, letters, prefix + letter);
}

export function fibonacciWord(length) {
  let [previous, word] = ['a', 'ab'];
  while (word.length < length) [previous, word] = [word, word + previous];
  return word.slice(0, length);
}

export function concat(chunks) {
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let filled = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

export function utf16(text, littleEndian = true) {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let index = 0; index < text.length; index++) {
    view.setUint16(2 * index, text.charCodeAt(index), littleEndian);
  }
  return new Uint8Array(view.buffer);
}

export const textOf = (letters, minLength, maxLength) =>
  fc
    .array(fc.constantFrom(...letters), { minLength, maxLength, size: 'max' })
    .map((parts) => parts.join(''));

const DOT = 46;

/** Text in stretches of different kinds, so that one search changes its strategy on the way. */
export function patchwork(random, needle, length) {
  const text = new Uint8Array(length);
  for (let filled = 0; filled < length; ) {
    const stretch = text.subarray(filled, filled + 1 + random(length / 3));
    const period = 1 + random(needle.length);
    const fill = [
      () => DOT,
      () => random(256),
      () => needle[random(needle.length)],
      (_, index) => needle[index % period],
      (_, index) => (random(200) === 0 ? DOT : needle[index % needle.length]),
    ][random(5)];
    stretch.set(stretch.map(fill));
    filled += stretch.length;
  }
  for (let planted = random(30); planted > 0; planted--)
    text.set(needle, random(length - needle.length + 1));
  return text;
}
