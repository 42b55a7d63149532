import { requireGlobal } from '../input/arguments.js';
import { getHost } from '../kernel/host.js';
import { freeHeap, heapSize, overflowsHeap, UNCHECKED_SIZE } from './heap.js';

/**
 * Pieces are joined into parts of this many code units. Shorter ones can leave half of each page of
 * the heap empty, and Node keeps a string outside the heap only from this length on.
 */
const PART_LENGTH = 1024 * 1024;
/** Making the next part needs this much of the heap. */
const WORKING_SIZE = 4 * PART_LENGTH;
/** A short string of so few pieces is left a rope, which spares a copy of it. */
const MAX_LINKED = 16;

/** A string that is made piece by piece. In Node, a long one is kept from filling the heap. */
export class StringBuilder {
  length: number = 0;
  /** Whether it must not grow: the heap is nearly full, or is smaller than the string. */
  isFull: boolean = false;
  private readonly parts: string[] = [];
  private partsLength: number = 0;
  private pieces: string[] = [];
  private mustJoin: boolean = false;
  /** Whether some part is a rope, which is a tree of its pieces until it is read. */
  private hasRopes: boolean = false;
  private sizeOutsideHeap: number = 0;

  /** `isShared` says that the piece's text lies in a string that lives on anyway. */
  append(piece: string, isShared: boolean = false): void {
    if (piece.length >= PART_LENGTH) this.closePart();
    this.pieces.push(piece);
    this.mustJoin ||= !isShared;
    if ((this.length += piece.length) - this.partsLength < PART_LENGTH) return;
    this.closePart();
    if (this.length > UNCHECKED_SIZE)
      this.isFull =
        overflowsHeap(2 * this.length, WORKING_SIZE) || this.sizeOutsideHeap > heapSize();
  }

  /** Ends the builder. */
  toString(): string {
    const { parts, pieces, length } = this;
    if (parts.length === 0 && pieces.length <= MAX_LINKED) return link(pieces);
    this.closePart();
    if (this.sizeOutsideHeap === 0 || 2 * length < freeHeap()) return link(parts);
    // The first reading of a rope would copy all of it into the heap.
    const width = this.hasRopes || parts.some(isWide) ? 2 : 1;
    const encoding = width === 2 ? 'utf16le' : 'latin1';
    const bytes = requireGlobal('Buffer', 'a long string').allocUnsafe(width * length);
    for (let at = bytes.length, part = parts.pop(); part !== undefined; part = parts.pop())
      bytes.write(part, (at -= width * part.length), encoding);
    return bytes.toString(encoding);
  }

  private closePart(): void {
    const { pieces } = this;
    const isJoined = this.mustJoin && pieces.length > 1;
    if (pieces.length === 0) return;
    this.parts.push(isJoined ? this.store(pieces.join('')) : link(pieces));
    this.hasRopes ||= !isJoined;
    this.partsLength = this.length;
    this.pieces = [];
    this.mustJoin = false;
  }

  private store(part: string): string {
    if (this.length <= UNCHECKED_SIZE || !getHost().buffer) return part;
    const encoding = isWide(part) ? 'utf16le' : 'latin1';
    const bytes = requireGlobal('Buffer', 'a long string').from(part, encoding);
    this.sizeOutsideHeap += bytes.length;
    return bytes.toString(encoding);
  }
}

function link(pieces: readonly string[]): string {
  return pieces.reduce((rope: string, piece: string): string => rope + piece, '');
}

/** Whether the host needs two bytes for each of its code units. */
export function isWide(text: string): boolean {
  return /[\u0100-\uffff]/.test(text);
}

/**
 * The text that a stream keeps. Reading a string that has been added to makes the host copy all of
 * it, so what is added waits in `back` until `front` has been used up. Each unit is then copied O(1) times.
 */
export class StringQueue {
  private back: StringBuilder | undefined = undefined;

  constructor(
    /** The offset of `front`. */
    private start: number,
    private front: string,
  ) {}

  append(text: string): void {
    const back = (this.back ??= new StringBuilder());
    back.append(text);
    if (back.isFull) {
      const length = this.front.length + back.length;
      throw new RangeError(
        `the record or match at offset ${this.start} is longer than the memory left allows (${length} code units)`,
      );
    }
  }

  slice(start: number, end: number): string {
    const front = this.frontUpTo(end);
    const isWhole = end - start === front.length;
    return isWhole ? front : front.slice(start - this.start, end - this.start);
  }

  dropBefore(offset: number): void {
    if (offset <= this.start) return;
    this.front = this.frontUpTo(offset).slice(offset - this.start);
    this.start = offset;
  }

  private frontUpTo(end: number): string {
    if (end > this.start + this.front.length) {
      this.front += this.back?.toString() ?? '';
      this.back = undefined;
    }
    return this.front;
  }
}
