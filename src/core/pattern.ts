// A pattern is a needle in bytes, with the tables that searches build for it on first use.

import type { EngineChoice } from '../types.js';
import type { GroupTable } from './groups.js';
import type { Search } from './kernel.js';
import { BAD_CHARACTER, EVEN_SHIFTS, GOOD_SUFFIX, NEEDLE } from './layout.js';
import type { Offsets } from './offsets.js';
import { buildShiftTables, type ShiftTables } from './tables.js';
import type { Sought, Workspace } from './workspace.js';

/** A sample takes as long as a search of this many bytes, so the first waits until they have come. */
const BYTES_BEFORE_SAMPLE = 32 * 1024;

/** Its methods compare exactly. The layer for case and wildcards overrides them. */
export class Pattern implements Sought {
  readonly length: number;
  /** For each byte, the bits that no skip loop may test. An exact needle has none. */
  readonly ignoredBits: Uint8Array | undefined = undefined;
  /** The kernel's flags for it. */
  flags: number;
  /** The positions of the bytes that were rarest in the latest sample of a text, and the bytes to search before the next. */
  probes: Int32Array | undefined = undefined;
  untilSample: number = BYTES_BEFORE_SAMPLE;
  groups: GroupTable | undefined = undefined;
  private shifts: ShiftTables | undefined = undefined;

  /** With a `unitSize` of 2, as for UTF-16, a match lies an even number of bytes from the first shift of a search. */
  constructor(
    readonly bytes: Uint8Array,
    readonly engine: EngineChoice,
    readonly unitSize: number = 1,
  ) {
    this.length = bytes.length;
    this.flags = unitSize > 1 ? EVEN_SHIFTS : 0;
  }

  shiftTables(): ShiftTables {
    return (this.shifts ??= buildShiftTables(this.bytes));
  }

  /** The text's byte as the needle is compared with it. */
  byteAt(text: Uint8Array, index: number): number {
    return text[index];
  }

  /** How many of the needle's last `most` bytes match at `shift`, from the right. */
  countMatched(text: Uint8Array, shift: number, most: number): number {
    const { bytes } = this;
    const end = this.length - 1;
    let matched = 0;
    while (matched < most && text[shift + end - matched] === bytes[end - matched]) matched++;
    return matched;
  }

  /** Gives the kernel the needle, and returns the kernel's search for it. */
  load(workspace: Workspace): Search {
    workspace.scratchBytes.set(this.bytes, NEEDLE);
    return workspace.search;
  }

  loadShiftTables({ fields }: Workspace): void {
    const { badCharacter, goodSuffix } = this.shiftTables();
    fields.set(badCharacter, BAD_CHARACTER >> 2);
    fields.set(goodSuffix, GOOD_SUFFIX >> 2);
  }

  drainOutbox({ outbox }: Workspace, count: number, found: Offsets): void {
    found.addAll(outbox, count);
  }
}
