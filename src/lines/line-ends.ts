// LF, CRLF and CR each end a line. They are counted in bulk, and looked for only near a match.

import { hostFacts } from '../engine/host/facts.js';
import { STRETCH } from '../engine/wasm/layout.js';
import { residentWorkspace, sharedWorkspace } from '../engine/wasm/memories.js';
import { COPY_ALIGNMENT } from '../engine/wasm/workspace.js';
import type { Encoding } from '../pattern/encodings.js';
import { FOLD_UTF16BE } from '../pattern/fold-format.js';
import type { RecentBytes } from '../stream/recent-bytes.js';
import type { EngineChoice } from '../types.js';

const VECTOR = 16;
/** On fewer bytes, a loop has counted before the kernel is called. */
const MIN_BYTES_FOR_KERNEL = 96;

/** Offsets are the stream's, and lie on whole code units. */
export class LineEnds {
  private readonly recent: RecentBytes;
  private readonly engine: EngineChoice;
  private readonly unitSize: number;
  /** As code units with their first byte lowest. */
  private readonly feed: number;
  private readonly carriageReturn: number;

  constructor(recent: RecentBytes, { unitSize, foldKind }: Encoding, engine: EngineChoice) {
    this.recent = recent;
    this.engine = engine;
    this.unitSize = unitSize;
    this.feed = foldKind === FOLD_UTF16BE ? 0x0a00 : 0x0a;
    this.carriageReturn = foldKind === FOLD_UTF16BE ? 0x0d00 : 0x0d;
  }

  /** How many lines end from `start` to `end`. A CR before `end` is judged by the unit there. */
  count(start: number, end: number): number {
    const { recent, unitSize } = this;
    let count = 0;
    for (let from = start; from < end; ) {
      // Bytes of earlier chunks must be copied to be viewed, so they are taken apart.
      const edge =
        from < recent.chunkStart ? recent.chunkStart + (recent.chunkStart % unitSize) : end;
      const to = Math.min(edge, end, from + STRETCH);
      count += this.countIn(recent.slice(from, Math.min(to + unitSize, recent.end)), to - from);
      from = to;
    }
    return count;
  }

  /** The first CR or LF from `start` on, or `end` if there is none before it. */
  next(start: number, end: number): number {
    let at = start;
    while (at < end && !this.isBreak(this.unitAt(at))) at += this.unitSize;
    return Math.min(at, end);
  }

  /** The start of the line that holds `offset`. An earlier line must end in the recent bytes. */
  lineStart(offset: number): number {
    const { unitSize } = this;
    let at = offset;
    if (this.unitAt(at) === this.feed && this.unitAt(at - unitSize) === this.carriageReturn)
      at -= unitSize;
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

  private countIn(bytes: Uint8Array, size: number): number {
    const { unitSize, feed, carriageReturn } = this;
    // The search decides when the kernel is worth loading.
    const mayUseKernel = this.engine !== 'js' && hostFacts().kernel === 'loaded';
    const workspace =
      mayUseKernel && size >= MIN_BYTES_FOR_KERNEL
        ? (residentWorkspace(bytes, 0) ?? sharedWorkspace(COPY_ALIGNMENT + bytes.length, 0, 0))
        : undefined;
    if (workspace === undefined) return this.countInTypeScript(bytes, 0, size);
    const bulk = (size - unitSize) & -VECTOR;
    const address = workspace.place(bytes, 0, bulk + unitSize);
    const count = workspace.kernel.countLineEnds(address, bulk, unitSize, feed, carriageReturn);
    return count + this.countInTypeScript(bytes, bulk, size);
  }

  private countInTypeScript(bytes: Uint8Array, start: number, end: number): number {
    const { unitSize, feed, carriageReturn } = this;
    let count = 0;
    for (let at = start; at < end; at += unitSize) {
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
