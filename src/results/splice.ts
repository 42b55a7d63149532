// From matches to replaced output, in memory and in a stream. A splice is the output for a bounded range of the text.

import { viewRange } from '../core/bytes.js';
import * as layout from '../core/layout.js';
import { max, min, UNSET } from '../core/numbers.js';
import type { Workspace } from '../core/workspace.js';
import type { Matches } from '../finder/matches.js';
import { copyBytes, type PieceOf, type Text } from '../input/text.js';
import { loaderOf } from '../kernel/parts.js';
import { placeText, workspaceFor } from '../kernel/placing.js';
import { SPLICE_PART } from '../kernel/splice-part.generated.js';
import type { EngineChoice } from '../types.js';
import type { Replacements } from './replacements.js';

/** Matches closer than this are joined, since a rope would take more memory than the text. */
const MIN_ROPE_SPACING = 64;
/** For fewer matches, or for matches further apart, a copy for each costs less than the kernel's two. */
const MIN_MATCHES_FOR_KERNEL = 6;
const MAX_SPACING_FOR_KERNEL = 2048;

/** The export of assembly/splice.ts. */
interface SpliceKernel {
  splice(
    scratch: number,
    text: number,
    size: number,
    origin: number,
    count: number,
    matchLength: number,
    insertLength: number,
  ): void;
}

const spliceKernel = /* @__PURE__ */ loaderOf<SpliceKernel>(SPLICE_PART);

/** It moves through a text: `plan` makes it the next splice, and `toText` or `toBytes` gives its output. */
export class Splice<Piece extends Text> {
  /** It covers the text from `start` to `end`. The next starts at `next`, which is later if a match reaches past that. */
  start: number = UNSET;
  end: number = UNSET;
  next: number = UNSET;
  /** Of its output. */
  length: number = UNSET;
  /** Its matches are `count` of the list, from the place `first` on. */
  count: number = 0;
  private first: number = 0;
  /** What a replacement function threw. The splice ends before that match, so a stream can give it out first. */
  private failure: { error: unknown } | undefined = undefined;
  /** One for each match, or one for all; and the total length that they put in. */
  private inserts: Piece[] = this.replacements.only === undefined ? [] : [this.replacements.only];
  private inserted: number = UNSET;

  constructor(
    private readonly matches: Matches,
    readonly replacements: Replacements<Piece>,
    private readonly engine: EngineChoice,
  ) {
    this.next = 0;
  }

  /** Whether `toText` copies the text, where otherwise it links to it. */
  private get isDense(): boolean {
    return this.end - this.start < MIN_ROPE_SPACING * this.count && this.count > 1;
  }

  /** Takes as many matches as fit. No match that is not listed yet starts before `decided`. */
  plan(decided: number, isLast: boolean): void {
    this.throwFailure();
    const { matches, next: start } = this;
    const { only } = this.replacements;
    const { offsets, taken: first, isUniform } = matches;
    // The rest of a text that has no more matches may be any length.
    const maxEnd = first === matches.length && isLast ? decided : start + layout.SLICE;
    let stop = min(matches.length, first + layout.SPLICE_CAPACITY);
    if (only !== undefined && (stop - first) * only.length > layout.MAX_INSERTED)
      stop = first + max((layout.MAX_INSERTED / only.length) | 0, 1);
    if (stop > first && offsets[stop - 1] >= maxEnd)
      for (stop = first; offsets[stop] < maxEnd; ) stop++;
    if (only === undefined) stop = this.gatherInserts(first, stop);
    else this.inserted = (stop - first) * only.length;

    let removed = isUniform ? (stop - first) * matches.uniformLength : 0;
    if (!isUniform)
      for (let place = first; place < stop; place++) removed += matches.lengthAt(place);
    matches.taken = stop;
    this.first = first;
    this.count = stop - first;
    this.start = start;
    this.end = max(min(stop < matches.length ? matches.offsetAt(stop) : decided, maxEnd), start);
    this.next = max(this.end, stop > first ? matches.endAt(stop - 1) : start);
    this.length = this.next - start - removed + this.inserted;
  }

  throwFailure(): void {
    if (this.failure) throw this.failure.error;
  }

  toText(this: Splice<string>, pieceOf: PieceOf<string>): string {
    const { end, matches, first, count, inserts, isDense } = this;
    const pieces: string[] = [];
    let rope = '';
    let from = this.start;
    for (let place = 0; place < count; place++) {
      const kept = pieceOf(from, matches.offsetAt(first + place));
      const insert = inserts[inserts.length > 1 ? place : 0];
      if (isDense) pieces.push(kept, insert);
      else rope += kept + insert;
      from = matches.endAt(first + place);
    }
    return (isDense ? pieces.join('') : rope) + (from < end ? pieceOf(from, end) : '');
  }

  /** Writes to `target` from `at` on, and gives it back. `origin` is the offset of the first byte of `text`. */
  toBytes(
    this: Splice<Uint8Array>,
    text: Uint8Array,
    origin: number,
    target: Uint8Array,
    at: number,
  ): Uint8Array {
    const { start, end, matches, first, count, inserts } = this;
    const isClose =
      count >= MIN_MATCHES_FOR_KERNEL && end - start <= MAX_SPACING_FOR_KERNEL * count;
    const suitsKernel = isClose && this.inserted <= layout.MAX_INSERTED;
    const workspace = suitsKernel && workspaceFor(this.engine, text);
    const kernel = workspace && spliceKernel(workspace);
    if (workspace && kernel) {
      const address = placeText(workspace, text, start - origin, end - origin, matches.sharedCopy);
      target.set(this.inKernel(kernel, workspace, address), at);
      return target;
    }
    let from = start;
    for (let place = 0; place < count; place++) {
      const insert = inserts[inserts.length > 1 ? place : 0];
      at = copyBytes(text, from - origin, matches.offsetAt(first + place) - origin, target, at);
      at = copyBytes(insert, 0, insert.length, target, at);
      from = matches.endAt(first + place);
    }
    if (from < end) copyBytes(text, from - origin, end - origin, target, at);
    return target;
  }

  /** Finds the replacements for the matches from `first` up to `stop`, or for as many as fit. Gives where it stopped. */
  private gatherInserts(first: number, stop: number): number {
    const { matches, replacements } = this;
    let place = first;
    this.inserts = [];
    this.inserted = 0;
    // A function may change the text.
    if (replacements.isComputed) matches.sharedCopy?.forget();
    try {
      for (; place < stop && 2 * this.inserted <= layout.MAX_INSERTED; place++) {
        const insert = replacements.at(
          matches.indexAt(place),
          matches.offsetAt(place),
          matches.endAt(place),
        );
        this.inserts.push(insert);
        this.inserted += insert.length;
      }
    } catch (error) {
      this.failure = { error };
    }
    return place;
  }

  /** `address` is that of the splice's text. The result is valid until the kernel is used again. */
  private inKernel(
    this: Splice<Uint8Array>,
    kernel: SpliceKernel,
    workspace: Workspace,
    address: number,
  ): Uint8Array {
    const { start, end, first, count, inserts } = this;
    const { offsets, lengths, isUniform, uniformLength } = this.matches;
    const { scratch, outbox, fields, scratchBytes } = workspace;
    outbox.set(
      offsets.subarray(first, first + count),
      (layout.SPLICE_OFFSETS - layout.OUTBOX) >> 3,
    );
    if (!isUniform)
      outbox.set(
        lengths.subarray(first, first + count),
        (layout.SPLICE_LENGTHS - layout.OUTBOX) >> 3,
      );
    for (let place = 0, at = layout.INSERTS; place < inserts.length; place++) {
      at = copyBytes(inserts[place], 0, inserts[place].length, scratchBytes, at);
      fields[(layout.INSERT_LENGTHS >> 2) + place] = inserts[place].length;
    }
    const matchLength = isUniform ? uniformLength : -1;
    const insertLength = inserts.length === 1 ? inserts[0].length : -1;
    kernel.splice(scratch, address, end - start, start, count, matchLength, insertLength);
    return viewRange(scratchBytes, layout.SPLICED, layout.SPLICED + this.length);
  }
}
