import fc from 'fast-check';
import { seededRandom } from './data.js';

/** In each, partners are equally long in UTF-8. Some are word characters, and some not. */
const ALPHABETS = [
  'ab',
  'aAb ',
  'abcdefghij _',
  'рРѠЀаёЁ a',
  'σςΣ𐐀𐐨🐀-',
  'ⰀⰰⴀႠ\u0301\u6100a。',
  'eéệÉ\u0323\u0302łlØo ',
  'άαΆёеЙи\u0301\u0308 ',
  'ש\ufb2a\ufb2c\u05c1\u05b8\u05beاأ\u064e\u0670 ',
  'iIıİ\u0307.1',
].map((letters) => [...letters]);

/** Needles, and a text made of them, of their pieces and of noise. */
export const setCases = (maxNeedles, maxParts) =>
  fc
    .record({
      seed: fc.nat(),
      letters: fc.constantFrom(...ALPHABETS),
      count: fc.integer({ min: 1, max: maxNeedles }),
      lengths: fc.constantFrom([1, 3], [2, 4], [1, 12], [5, 6], [9, 40]),
      parts: fc.nat(maxParts),
    })
    .map(({ seed, letters, count, lengths: [least, spread], parts }) => {
      const random = seededRandom(seed);
      const pick = (length) => Array.from({ length }, () => letters[random(letters.length)]);
      const needles = [];
      const piece = () =>
        needles[random(needles.length)].slice(random(2) * random(4), 1 + random(50));
      while (needles.length < count) {
        const fresh = pick(least + random(spread));
        needles.push(
          needles.length > 0 && random(3) === 0
            ? [...piece(), ...fresh].slice(0, least + random(spread))
            : fresh,
        );
      }
      const text = Array.from({ length: parts }, () =>
        (random(2) ? piece() : pick(random(8))).join(''),
      ).join('');
      return {
        text,
        needles: needles.map((needle) => needle.join('').replace(/^\p{M}+$/u, 'a$&')),
      };
    });

/** Each takes some characters of most alphabets. */
export const wordExpressions = fc.constantFrom(
  /[\p{sc=Latin}\p{N}]/u,
  /\p{Ll}/gu,
  /[^\p{M} aσ]/uy,
  /[bр𐐀ⰰéέש]/iu,
);
export const wholeWords = fc.oneof(fc.boolean(), fc.boolean(), wordExpressions);

export const compileOptions = fc.record(
  {
    ignoreCase: fc.boolean(),
    ignoreAccents: fc.boolean(),
    wholeWord: wholeWords,
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be'),
  },
  { requiredKeys: ['encoding'] },
);

export const searchOptions = fc.record(
  {
    start: fc.nat(40),
    end: fc.nat(900),
    overlapping: fc.boolean(),
    merge: fc.boolean(),
    limit: fc.nat(60),
  },
  { requiredKeys: [] },
);
