// Where the lines of a slice end. LF, CRLF and CR each end a line.

import type { Encoding } from '../text/encodings.js';
import type { EngineChoice } from '../types.js';
import { BLOCK, FOLD_UTF16BE, LINE_ENDS, LINE_RANKS, SLICE } from './layout.js';
import { workspaceFor } from './memory.js';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** On fewer bytes, a loop is done before the kernel is called. */
const MIN_BYTES_FOR_KERNEL = 64;

/** Where the index goes if the kernel is not used. */
let plainTable: Int32Array | undefined;

/** What it has indexed is valid until anything else is searched or indexed. */
export class LineIndex {
  /** How many lines end in the slice. */
  count: number = 0;
  readonly unitSize: number;
  /** As code units with their first byte lowest. */
  readonly feed: number;
  readonly carriageReturn: number;
  /** From `ends` on, the end of each line; from `ranks` on, how many lie before each `BLOCK`. */
  private table: Int32Array = new Int32Array(0);
  private ends: number = 0;
  private ranks: number = 0;

  constructor(
    { unitSize, foldKind }: Encoding,
    private readonly engine: EngineChoice,
  ) {
    this.unitSize = unitSize;
    this.feed = foldKind === FOLD_UTF16BE ? LINE_FEED << 8 : LINE_FEED;
    this.carriageReturn = foldKind === FOLD_UTF16BE ? CARRIAGE_RETURN << 8 : CARRIAGE_RETURN;
  }

  /**
   * Takes whole units from `start` to `end`, at most a `SLICE`. A CR is judged by the unit after it, if any.
   * Before the position `listFrom`, line ends are only counted, but for the last.
   */
  build(text: Uint8Array, start: number, end: number, listFrom: number): void {
    const { unitSize, feed, carriageReturn } = this;
    const size = end - start;
    const workspace =
      size >= MIN_BYTES_FOR_KERNEL ? workspaceFor(this.engine, text, size) : undefined;
    this.count = 0;
    let indexed = 0;
    if (workspace) {
      // The kernel reads the unit after those that it is given, so the last is left to the loop.
      indexed = size - unitSize;
      const { scratch, kernel } = workspace;
      const at = workspace.place(text, start, end);
      this.count = kernel.indexLines(
        scratch,
        at,
        indexed,
        listFrom,
        unitSize,
        feed,
        carriageReturn,
      );
    }
    this.table = workspace?.fields ?? (plainTable ??= new Int32Array(SLICE + SLICE / BLOCK));
    this.ends = workspace ? LINE_ENDS >> 2 : 0;
    this.ranks = workspace ? LINE_RANKS >> 2 : SLICE;
    this.indexInTypeScript(text, start, indexed, size);
  }

  /** The position in the slice after the line end of this line, counted from 0. */
  endOf(line: number): number {
    return this.table[this.ends + line];
  }

  /** The line that holds a position of the slice, or `count` if that has not ended. */
  lineAt(position: number): number {
    let line = this.table[this.ranks + ((position / BLOCK) | 0)];
    while (line < this.count && this.endOf(line) <= position) line++;
    return line;
  }

  /** -1 outside the text. */
  unitAt(text: Uint8Array, at: number): number {
    if (at < 0 || at + this.unitSize > text.length) return -1;
    return this.unitSize === 1 ? text[at] : text[at] | (text[at + 1] << 8);
  }

  private indexInTypeScript(text: Uint8Array, start: number, from: number, size: number): void {
    const { unitSize, feed, carriageReturn, table, ends, ranks } = this;
    let { count } = this;
    for (let position = from; position < size; position += unitSize) {
      if (position % BLOCK === 0) table[ranks + position / BLOCK] = count;
      if (unitSize === 1 && text[start + position] > CARRIAGE_RETURN) continue;
      const unit = this.unitAt(text, start + position);
      const next = position + unitSize;
      if (unit === feed || (unit === carriageReturn && this.unitAt(text, start + next) !== feed))
        table[ends + count++] = next;
    }
    this.count = count;
  }
}
