// A string that is made piece by piece. The pieces of a long one wait in `Buffer`s, which lie outside the heap. A host
// without those keeps them as strings.

import { fitsHeap, HEAP_ROOM, isWide, UNCHECKED_SIZE } from './heap.js';

/** Pieces leave the heap about this many code units at a time. */
const PART_LENGTH = 1024 * 1024;
/** Leaving takes several more copies. So a result stays while this many bytes for each of its code units would fit. */
const ROOM_TO_STAY = 8;
/** Every host allows a string this long. */
export const SAFE_LENGTH = 2 ** 27;

/** A string where the host has no `Buffer`. */
type Part = readonly [bytes: Buffer, encoding: 'latin1' | 'utf16le'] | string;

export class StringBuilder {
  length: number = 0;
  private readonly parts: Part[] = [];
  private partsLength: number = 0;
  private hasWidePart: boolean = false;
  /** What follows the parts. */
  protected pieces: string[] = [];

  append(piece: string): void {
    const length = this.length + piece.length;
    const leavesHeap = length - this.partsLength >= PART_LENGTH && !this.mayStay(length);
    // To join a long piece with the others would copy it within the heap.
    if (leavesHeap && piece.length >= PART_LENGTH) this.storePieces();
    this.pieces.push(piece);
    this.length = length;
    if (leavesHeap) this.storePieces();
  }

  /** Names the limit that the string would pass, if there is one, with `others` joined to it. */
  passedLimit(others: string = ''): string | undefined {
    const length = this.length + others.length;
    if (length > SAFE_LENGTH && !allowsString(length)) return "this host's longest string";
    if (fitsHeap(2 * length)) return undefined;
    const isNarrow = !this.hasWidePart && ![others, ...this.pieces].some(isWide);
    return isNarrow && fitsHeap(length) ? undefined : HEAP_ROOM;
  }

  /** Whether a string of this length may stay in the heap. */
  protected mayStay(length: number): boolean {
    return length <= UNCHECKED_SIZE || fitsHeap(ROOM_TO_STAY * length);
  }

  /** Ends the builder. */
  toString(): string {
    const { parts } = this;
    // Linking copies nothing until the string is read.
    if (parts.length === 0) return this.pieces.reduce((all, piece) => all + piece, '');
    this.storePieces();
    if (typeof parts[0] === 'string') return parts.join('');
    const encoding = this.hasWidePart ? 'utf16le' : 'latin1';
    const whole = globalThis.Buffer.allocUnsafe((this.hasWidePart ? 2 : 1) * this.length);
    for (let at = 0; parts.length > 0; ) {
      const [bytes, own] = parts.shift() as Exclude<Part, string>;
      at += whole.write(bytes.toString(own), at, encoding);
    }
    return whole.toString(encoding);
  }

  private storePieces(): void {
    const text = this.pieces.join('');
    const encoding = isWide(text) ? 'utf16le' : 'latin1';
    const bytes = globalThis.Buffer?.from(text, encoding);
    this.parts.push(bytes ? [bytes, encoding] : text);
    this.hasWidePart ||= encoding === 'utf16le';
    this.partsLength = this.length;
    this.pieces = [];
  }
}

/** It links strings that double, and writes nothing out, as `repeat` would in Bun and WebKit. */
function allowsString(length: number): boolean {
  let text = '';
  try {
    for (const bit of length.toString(2)) text += bit === '1' ? `${text} ` : text;
  } catch {}
  return text.length === length;
}
