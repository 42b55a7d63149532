// The encodings: from a label to an encoding, and from a string to its bytes.

import { outOfRange, quote, wrongType } from '../core/arguments.js';
import { FOLD_BYTES, FOLD_UTF8, FOLD_UTF16BE, FOLD_UTF16LE } from '../core/layout.js';
import { A_LONE_SURROGATE, cannotEncode, encodeUtf8 } from '../core/needle.js';
import { cached } from '../input/cache.js';
import { requireGlobal } from '../input/host.js';
import { readHex } from './hex.js';

export interface Encoding {
  readonly name: string;
  /** 2 for UTF-16, otherwise 1. */
  readonly unitSize: number;
  /** How an engine finds the edges of a character when it folds case. */
  readonly foldKind: number;
  /** In a single-byte encoding, the character that each byte stands for, or U+FFFD. */
  readonly characters?: string;
  /** Whether the encoding has bytes for this one character. */
  holds(character: string): boolean;
  /** Throws a `RangeError` that names the `argument` and what in it cannot be encoded. */
  encode(text: string, argument: string): Uint8Array;
}

const LONE_SURROGATE = /[\ud800-\udfff]/u;

export const UTF8: Encoding = {
  name: 'utf-8',
  unitSize: 1,
  foldKind: FOLD_UTF8,
  holds: (character: string): boolean => !LONE_SURROGATE.test(character),
  encode: encodeUtf8,
};

export const UTF16LE: Encoding = /* @__PURE__ */ utf16('utf-16le', FOLD_UTF16LE);
const UTF16BE: Encoding = /* @__PURE__ */ utf16('utf-16be', FOLD_UTF16BE);

export const HEX: Encoding = {
  name: 'hex',
  unitSize: 1,
  foldKind: FOLD_BYTES,
  holds: (): boolean => false,
  encode: (text: string, argument: string): Uint8Array => readHex(text, argument, false).bytes,
};

/** Hex is a way to write needles, and says nothing of the text, which is then read as UTF-8. */
export function textEncoding(encoding: Encoding): Encoding {
  return encoding === HEX ? UTF8 : encoding;
}

/** The code units in which a needle lies in the text. */
export interface Units {
  /** 2 for UTF-16, where a match starts at an even offset; otherwise 1. */
  readonly unitSize: number;
  /** Which byte of a unit tells most about it. */
  readonly lowByte: number;
}

/** For the needle `text`, or without it for a needle of bytes. */
export function unitsOf(text: string | undefined, { unitSize, foldKind }: Encoding): Units {
  if (text === undefined || unitSize === 1) return BYTE_UNITS;
  return { unitSize, lowByte: foldKind === FOLD_UTF16BE ? 1 : 0 };
}

export const BYTE_UNITS: Units = { unitSize: 1, lowByte: 0 };

const ACCEPTED =
  'utf-8, utf-16le, utf-16be, latin1, ascii, hex or a single-byte encoding such as windows-1251';
const encodingsByLabel = new Map<string, Encoding>();

export function resolveEncoding(label: unknown): Encoding {
  if (label === undefined) return UTF8;
  if (typeof label !== 'string') throw wrongType('encoding', 'a string', label);
  return cached(encodingsByLabel, label.trim().toLowerCase(), createEncoding);
}

function canonicalName(label: string): string {
  if (/^utf-?8$/.test(label)) return 'utf-8';
  if (/^(utf-?16(-?le)?|ucs-?2)$/.test(label)) return 'utf-16le';
  if (/^utf-?16-?be$/.test(label)) return 'utf-16be';
  if (/^(latin-?1|binary|iso-8859-1)$/.test(label)) return 'latin1';
  if (/^((us-)?ascii|ansi_x3\.4-1968)$/.test(label)) return 'ascii';
  if (/^(hex|iso-8859-16|windows-1252)$/.test(label)) return label;
  const Decoder = requireGlobal('TextDecoder', `the encoding ${quote(label)}`);
  let name: string;
  try {
    name = new Decoder(label.replace(/^(?:cp|win|windows)-?(874|125\d)$/, 'windows-$1')).encoding;
  } catch {
    throw outOfRange('encoding', ACCEPTED, label);
  }
  // The web reads ISO 8859-1 as windows-1252; here, as in Node, it is Latin-1.
  return name === 'windows-1252' && !label.includes('1252') ? 'latin1' : name;
}

function createEncoding(label: string): Encoding {
  const name = canonicalName(label);
  const builtIn = [UTF8, UTF16LE, UTF16BE, HEX].find((known: Encoding) => known.name === name);
  if (builtIn) return builtIn;
  if (!/^(latin1|ascii|ibm866|iso-8859-|koi8-|macintosh|windows-|x-mac-)/.test(name)) {
    throw new RangeError(
      `encoding ${name} is not supported, since a match of its bytes need not be a match of ` +
        'characters. Decode the text and search the string',
    );
  }
  return singleByte(name, readCodePage(name));
}

function utf16(name: string, foldKind: number): Encoding {
  const lowByte = foldKind === FOLD_UTF16LE ? 0 : 1;
  return {
    name,
    unitSize: 2,
    foldKind,
    holds: (): boolean => true,
    encode(text: string): Uint8Array {
      const bytes = new Uint8Array(2 * text.length);
      for (let index = 0; index < text.length; index++) {
        const unit = text.charCodeAt(index);
        bytes[2 * index + lowByte] = unit;
        bytes[2 * index + 1 - lowByte] = unit >> 8;
      }
      return bytes;
    },
  };
}

function singleByte(name: string, characters: string): Encoding {
  const bytesByCharacter = new Map(
    Array.from(characters, (character: string, byte: number) => [character, byte]),
  );
  bytesByCharacter.delete(UNASSIGNED);
  return {
    name,
    characters,
    unitSize: 1,
    foldKind: FOLD_BYTES,
    holds: (character: string): boolean => bytesByCharacter.has(character),
    encode(text: string, argument: string): Uint8Array {
      const bytes = new Uint8Array(text.length);
      for (let index = 0; index < text.length; index++) {
        const byte = bytesByCharacter.get(text[index]);
        if (byte === undefined) {
          const [character] = text.slice(index, index + 2);
          const shown = LONE_SURROGATE.test(character) ? A_LONE_SURROGATE : quote(character);
          throw cannotEncode(argument, shown, character.codePointAt(0) as number, index, name);
        }
        bytes[index] = byte;
      }
      return bytes;
    },
  };
}

const UNASSIGNED = '\ufffd';

/**
 * Where Node 20's `TextDecoder` departs from the WHATWG Encoding Standard, or lacks the encoding:
 * the right characters, by the byte at which each run of them starts.
 */
const CORRECTIONS: Readonly<Record<string, Readonly<Record<number, string>>>> = {
  'iso-8859-16': {
    161: 'ĄąŁ€„Š§š©Ș«Ź\xadźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚß',
    224: 'àáâăäćæçèéêëìíîïđńòóôőöśűùúûüęț',
  },
  'koi8-u': { 174: 'ў', 190: 'Ў' },
  'windows-874': { 219: UNASSIGNED.repeat(4), 252: UNASSIGNED.repeat(4) },
  'windows-1252': { 128: '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ' },
  'windows-1253': { 170: UNASSIGNED },
  'windows-1255': { 202: '\u05ba' },
};

/** These are built from Latin-1 and the corrections alone. */
const WITHOUT_DECODER = /^(ascii|latin1|iso-8859-16|windows-1252)$/;

/** The character for each byte of a single-byte encoding, given by its canonical name. */
function readCodePage(name: string): string {
  const bytes = Uint8Array.from({ length: 256 }, (_: unknown, byte: number): number => byte);
  const characters = [...String.fromCharCode(...bytes.subarray(0, name === 'ascii' ? 128 : 256))];
  // Only the upper half is decoded: the lower one is ASCII, though Node 20 shuffles it in ibm866.
  if (!WITHOUT_DECODER.test(name)) {
    characters.splice(128, 128, ...new TextDecoder(name).decode(bytes.subarray(128)));
  }
  for (const [byte, run] of Object.entries(CORRECTIONS[name] ?? {})) {
    characters.splice(Number(byte), run.length, ...run);
  }
  return characters.join('').padEnd(256, UNASSIGNED);
}
