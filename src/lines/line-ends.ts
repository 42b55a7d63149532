// LF, CRLF and CR each end a line. They are counted in bulk, and looked for only near a match.

import { hostFacts } from '../engine/host/facts.js';
import { residentWorkspace, sharedWorkspace } from '../engine/wasm/memories.js';
import { COPY_ALIGNMENT, type Workspace } from '../engine/wasm/workspace.js';
import type { Encoding } from '../pattern/encodings.js';
import { FOLD_UTF16BE } from '../pattern/fold-format.js';
import type { RecentBytes } from '../stream/recent-bytes.js';
import type { EngineChoice } from '../types.js';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** On fewer bytes, a loop has counted before the kernel is called. */
const MIN_BYTES_FOR_KERNEL = 32;

/** Offsets are the stream's, and lie on whole code units. */
export class LineEnds {
  private readonly recent: RecentBytes;
  private readonly engine: EngineChoice;
  private readonly unitSize: number;
  /** As code units with their first byte lowest. */
  private readonly feed: number;
  private readonly carriageReturn: number;
  /** The latest bytes counted in, and the memory that they lie in, if any. */
  private lookedUp: Uint8Array | undefined;
  private resident: Workspace | undefined;

  constructor(recent: RecentBytes, { unitSize, foldKind }: Encoding, engine: EngineChoice) {
    this.recent = recent;
    this.engine = engine;
    this.unitSize = unitSize;
    this.feed = foldKind === FOLD_UTF16BE ? LINE_FEED << 8 : LINE_FEED;
    this.carriageReturn = foldKind === FOLD_UTF16BE ? CARRIAGE_RETURN << 8 : CARRIAGE_RETURN;
  }

  /** How many lines end from `start` to `end`. A CR before `end` is judged by the unit there. */
  count(start: number, end: number): number {
    const { recent, unitSize } = this;
    const { chunk, chunkStart } = recent;
    // Bytes of earlier chunks must be copied to be viewed, so they are taken apart.
    const edge = Math.min(Math.max(start, chunkStart + (chunkStart % unitSize)), end);
    let count = 0;
    if (start < edge)
      count += this.countIn(
        recent.slice(start, Math.min(edge + unitSize, recent.end)),
        0,
        edge - start,
      );
    if (edge < end) count += this.countIn(chunk, (edge - chunkStart) | 0, (end - chunkStart) | 0);
    return count;
  }

  /** The first CR or LF from `start` on, or `end` if there is none before it. */
  next(start: number, end: number): number {
    const { chunk, chunkStart } = this.recent;
    let at = start;
    // Within the chunk, a loop on its own indexes passes the bytes that cannot be one.
    if (this.unitSize === 1 && at >= chunkStart) {
      let index = (at - chunkStart) | 0;
      for (const stop = (end - chunkStart) | 0; index < stop && chunk[index] > CARRIAGE_RETURN; )
        index++;
      at = chunkStart + index;
    }
    while (at < end && !this.isBreak(this.unitAt(at))) at += this.unitSize;
    return Math.min(at, end);
  }

  /** The start of the line that holds `offset`. An earlier line must end in the recent bytes. */
  lineStart(offset: number): number {
    const { unitSize } = this;
    const { chunk, chunkStart } = this.recent;
    let at = offset;
    if (this.unitAt(at) === this.feed && this.unitAt(at - unitSize) === this.carriageReturn)
      at -= unitSize;
    if (unitSize === 1 && at > chunkStart) {
      let index = (at - chunkStart) | 0;
      while (index > 0 && chunk[index - 1] > CARRIAGE_RETURN) index--;
      at = chunkStart + index;
    }
    while (!this.isBreak(this.unitAt(at - unitSize))) at -= unitSize;
    return at;
  }

  private isBreak(unit: number): boolean {
    return unit === this.feed || unit === this.carriageReturn;
  }

  private unitAt(offset: number): number {
    const { recent } = this;
    if (this.unitSize === 1) return recent.byteAt(offset);
    return offset + 1 < recent.end ? recent.byteAt(offset) | (recent.byteAt(offset + 1) << 8) : -1;
  }

  private countIn(bytes: Uint8Array, start: number, end: number): number {
    const { unitSize, feed, carriageReturn } = this;
    const workspace = end - start >= MIN_BYTES_FOR_KERNEL ? this.workspaceFor(bytes) : undefined;
    if (workspace === undefined) return this.countInTypeScript(bytes, start, end);
    // The kernel looks at the unit after those that it counts, so it is not given the last.
    const last = end - unitSize;
    const address = workspace.place(bytes, start, end);
    const count = workspace.kernel.countLineEnds(
      address,
      last - start,
      unitSize,
      feed,
      carriageReturn,
    );
    return count + this.countInTypeScript(bytes, last, end);
  }

  private workspaceFor(bytes: Uint8Array): Workspace | undefined {
    // The search decides when the kernel is worth loading.
    if (this.engine === 'js' || hostFacts().kernel !== 'loaded') return undefined;
    if (bytes !== this.lookedUp) this.resident = residentWorkspace((this.lookedUp = bytes), 0);
    return this.resident ?? sharedWorkspace(COPY_ALIGNMENT + bytes.length, 0, 0);
  }

  private countInTypeScript(bytes: Uint8Array, start: number, end: number): number {
    const { unitSize, feed, carriageReturn } = this;
    let count = 0;
    for (let at = start; at < end; at += unitSize) {
      if (unitSize === 1 && bytes[at] > CARRIAGE_RETURN) continue;
      const unit = unitIn(bytes, at, unitSize);
      if (
        unit === feed ||
        (unit === carriageReturn && unitIn(bytes, at + unitSize, unitSize) !== feed)
      )
        count++;
    }
    return count;
  }
}

function unitIn(bytes: Uint8Array, at: number, unitSize: number): number {
  if (at + unitSize > bytes.length) return -1;
  return unitSize === 1 ? bytes[at] : bytes[at] | (bytes[at + 1] << 8);
}
