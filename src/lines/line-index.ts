// Where the lines of a slice end. LF and CRLF each end a line, and as a rule a lone CR does too.
//
// The slice is divided into pages, and a page's rank is the number of lines that end before it. Counting line ends is
// twice as fast as listing them, so where few lines are wanted, a page is listed only when one of its lines is asked for.

import {
  FOLD_UTF16BE,
  LINE_ENDS,
  LINE_PAGE,
  LINE_RANKS,
  LONG_SLICE,
  SLICE,
} from '../core/layout.js';
import { max, min } from '../core/numbers.js';
import type { Workspace } from '../core/workspace.js';
import { AllocatedWorkspace } from '../kernel/allocated.js';
import { LINES_PART } from '../kernel/lines-part.generated.js';
import { loaderOf } from '../kernel/parts.js';
import { placeText, type SharedCopy, workspaceFor } from '../kernel/placing.js';
import type { Encoding } from '../text/encodings.js';
import type { EngineChoice } from '../types.js';

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
/** On fewer bytes, a loop is done before the kernel is called. */
const MIN_BYTES_FOR_KERNEL = 64;
/** With a wanted line in every so many pages, listing all at once is as fast as listing some. */
const MIN_PAGES_PER_LINE = 4;

/** The exports of assembly/line-index.ts and assembly/print.ts. */
export interface LinesKernel {
  countLines(scratch: number, text: number, lastPage: number, carriageReturn: number): number;
  listLines(
    scratch: number,
    text: number,
    page: number,
    end: number,
    unitSize: number,
    feed: number,
    carriageReturn: number,
  ): number;
  listPageOf(scratch: number, text: number, line: number): number;
  printLines(
    scratch: number,
    text: number,
    size: number,
    origin: number,
    line: number,
    stop: number,
    number: number,
    match: number,
    leadLength: number,
    inverts: boolean,
  ): number;
}

const linesKernel = /* @__PURE__ */ loaderOf<LinesKernel>(LINES_PART);

/** Where the index goes if the kernel is not used. */
let plainTable: Int32Array | undefined;

/** Reads the code units of an encoding, with their first byte lowest, and knows those that end a line. */
export class LineUnits {
  readonly unitSize: number;
  readonly feed: number;
  readonly carriageReturn: number;

  constructor(
    { unitSize, foldKind }: Encoding,
    /** Whether a CR that no LF follows ends a line. */
    readonly endsAtReturn: boolean,
  ) {
    this.unitSize = unitSize;
    this.feed = foldKind === FOLD_UTF16BE ? LINE_FEED << 8 : LINE_FEED;
    this.carriageReturn = foldKind === FOLD_UTF16BE ? CARRIAGE_RETURN << 8 : CARRIAGE_RETURN;
  }

  /** -1 outside the text. */
  unitAt(text: Uint8Array, at: number): number {
    if (at < 0 || at + this.unitSize > text.length) return -1;
    return this.unitSize === 1 ? text[at] : text[at] | (text[at + 1] << 8);
  }
}

/** What it has indexed is valid until anything else is searched or indexed. */
export class LineIndex extends LineUnits {
  /** How many bytes the slice has, and how many lines end in it. */
  size: number = 0;
  count: number = 0;
  /** If the kernel has the slice and the index, this is where. */
  workspace: Workspace | undefined = undefined;
  kernel: LinesKernel | undefined = undefined;
  address: number = 0;
  /** From `ranks` on, the rank of each page; from `ends` on, the end of each line, or 0 if it is not listed. */
  private table: Int32Array = new Int32Array(0);
  private ranks: number = 0;
  private ends: number = 0;
  private readonly kernelReturn: number = this.endsAtReturn ? this.carriageReturn : 0;

  constructor(
    encoding: Encoding,
    endsAtReturn: boolean,
    private readonly engine: EngineChoice,
    private readonly sharedCopy?: SharedCopy,
  ) {
    super(encoding, endsAtReturn);
  }

  /**
   * Takes whole units from `start` on, as far towards `end` as it can, and gives how many bytes that is. A CR is
   * judged by the unit after it, if any. About `wanted` of the lines up to `end` will be asked for.
   */
  build(text: Uint8Array, start: number, end: number, wanted: number): number {
    let size = min(end - start, SLICE);
    const offered = size >= MIN_BYTES_FOR_KERNEL ? workspaceFor(this.engine, text) : undefined;
    const kernel = (this.kernel = offered && linesKernel(offered));
    const workspace = kernel && offered;
    const isSparse = wanted * MIN_PAGES_PER_LINE < pageOf(end - start - 1);
    const counts = kernel && workspace && this.unitSize === 1 && isSparse;
    if (counts && workspace instanceof AllocatedWorkspace) size = min(end - start, LONG_SLICE);
    this.workspace = workspace;
    this.address = workspace ? placeText(workspace, text, start, start + size, this.sharedCopy) : 0;
    this.table = workspace?.fields ?? (plainTable ??= new Int32Array(SLICE + SLICE / LINE_PAGE));
    this.ends = workspace ? LINE_ENDS >> 2 : 0;
    this.ranks = workspace ? LINE_RANKS >> 2 : SLICE;
    this.table[this.ranks] = 0;
    const page = counts
      ? kernel.countLines(workspace.scratch, this.address, pageOf(size - 1), this.kernelReturn)
      : 0;
    this.size = counts ? min((page + 1) * LINE_PAGE, size) : size;
    this.count = this.listFrom(page, text, start);
    return this.size;
  }

  /** The position in the slice after the line end of this line, counted from 0. */
  endOf(line: number): number {
    const end = this.table[this.ends + line];
    if (end > 0) return end;
    const { scratch } = this.workspace as Workspace;
    return (this.kernel as LinesKernel).listPageOf(scratch, this.address, line);
  }

  /** The line that holds a position of the slice, or `count` if that has not ended. It is known to be no earlier than `from`. */
  lineAt(position: number, from: number): number {
    let line = max(this.table[this.ranks + pageOf(position)], from);
    while (line < this.count && this.endOf(line) <= position) line++;
    return line;
  }

  /** Lists the line ends from the start of a page to the slice's end, and gives how many the slice has. */
  private listFrom(page: number, text: Uint8Array, start: number): number {
    const { unitSize, feed, carriageReturn, workspace, kernel, table, ends, ranks, size } = this;
    let position = 0;
    let count = 0;
    if (workspace && kernel) {
      // The kernel reads the unit after those that it is given, so the last is left to the loop.
      position = size - unitSize;
      count = kernel.listLines(
        workspace.scratch,
        this.address,
        page,
        position,
        unitSize,
        feed,
        this.kernelReturn,
      );
    }
    for (; position < size; position += unitSize) {
      if (position % LINE_PAGE === 0) table[ranks + position / LINE_PAGE] = count;
      if (unitSize === 1 && text[start + position] > CARRIAGE_RETURN) continue;
      const unit = this.unitAt(text, start + position);
      const next = position + unitSize;
      const mayEnd = unit === carriageReturn && this.endsAtReturn;
      if (unit === feed || (mayEnd && this.unitAt(text, start + next) !== feed))
        table[ends + count++] = next;
    }
    return count;
  }
}

function pageOf(position: number): number {
  return (position / LINE_PAGE) | 0;
}
