// An instance of the kernel with its memory: writes patterns and text there, and reads matches.

import { FOLD_NONE, HASH_MULTIPLIER } from '../../pattern/fold-format.js';
import type { Folding } from '../../pattern/folding.js';
import type { Pattern } from '../../pattern/pattern.js';
import type { Text } from '../engine.js';
import { type HostBuffer, NativeBuffer } from '../host.js';
import type { Tally } from '../tally.js';
import * as layout from './layout.js';
import { instantiateKernel, type Kernel } from './module.js';
import type { Probes } from './probes.js';

/** More than the matches that a window can hold, and still an int32. */
const NO_LIMIT = 2 ** 30;
/** Below this, a loop copies a needle sooner than `set` is called. */
const MAX_LOOP_COPY = 16;
/**
 * `memcpy` is half again as fast, and on a `SharedArrayBuffer` more, when source and target
 * lie alike within a page. Large buffers start 16 bytes into one in Node, and at 0 in browsers.
 */
export const COPY_ALIGNMENT = 4096;
const BUFFER_START = NativeBuffer ? 16 : 0;

export function scratchSize(pattern: Pattern): number {
  const foldSlots = pattern.folding ? 2 ** foldTableBits(pattern.folding) : 0;
  return foldTableOffset(pattern) + 8 * foldSlots;
}

export class Workspace {
  readonly memory: WebAssembly.Memory;
  /** All of the memory. Text starts at 0. */
  bytes!: Uint8Array;
  private hostBytes: HostBuffer | undefined;
  private scratchBytes!: Uint8Array;
  private fields!: Int32Array;
  private batch!: Int32Array;
  private textSize: number = 0;
  private scratchAddress: number = 0;
  private readonly kernel: Kernel;
  /** Users can write anywhere in an allocated array's buffer, so nothing is trusted to stay there. */
  private readonly isPrivate: boolean;
  private pattern: Pattern | undefined;
  private probesVersion: number = -1;
  private tally: Tally | undefined;
  private base: number = 0;

  constructor(memory: WebAssembly.Memory, textSize: number, isPrivate: boolean) {
    this.memory = memory;
    this.isPrivate = isPrivate;
    this.kernel = instantiateKernel(memory, {
      drainBatch: (count: number): void => this.tally?.addBatch(this.batch, count, this.base),
      loadShiftTables: (): void => this.writeShiftTables(),
    });
    this.arrange(textSize);
  }

  /** Puts the scratch area behind `textSize` bytes of text. Needed again after the memory grows. */
  arrange(textSize: number): void {
    const { buffer } = this.memory;
    this.textSize = textSize;
    this.scratchAddress = (Math.ceil(textSize / layout.PADDING) + 1) * layout.PADDING;
    this.bytes = new Uint8Array(buffer, 0, textSize);
    this.hostBytes = NativeBuffer?.from(buffer, 0, textSize);
    this.scratchBytes = new Uint8Array(buffer, this.scratchAddress);
    this.fields = new Int32Array(buffer, this.scratchAddress);
    this.batch = this.fields.subarray(layout.BATCH >> 2);
    this.pattern = undefined;
  }

  fits(pattern: Pattern, textSize: number): boolean {
    if (textSize > this.textSize) return false;
    return pattern === this.pattern || scratchSize(pattern) <= this.scratchBytes.length;
  }

  /** Gives the number of bytes written. */
  load(pattern: Pattern): number {
    if (pattern === this.pattern && this.isPrivate) return 0;
    const { fields, scratchBytes } = this;
    const { bytes, folding } = pattern;
    this.pattern = pattern;
    this.probesVersion = -1;
    fields[layout.NEEDLE_LENGTH] = bytes.length;
    fields[layout.UNIT_SIZE] = pattern.unitSize;
    fields[layout.FOLD_KIND] = folding ? folding.kind : FOLD_NONE;
    fields[layout.TABLES_DIRECTION] = 0;
    if (bytes.length > MAX_LOOP_COPY) scratchBytes.set(bytes, layout.NEEDLE);
    else for (let at = 0; at < bytes.length; at++) scratchBytes[layout.NEEDLE + at] = bytes[at];
    if (folding) this.writeFolding(folding, foldTableOffset(pattern));
    return bytes.length;
  }

  /** Copies the text's bytes from `start` to `end` into memory, and gives their address. */
  copyIn(text: Text, start: number, end: number): number {
    if (typeof text === 'string') {
      this.writeString(text, start >> 1, end >> 1);
      return 0;
    }
    const length = end - start;
    const isLong = length > COPY_ALIGNMENT;
    const address = isLong ? (BUFFER_START + text.byteOffset + start) % COPY_ALIGNMENT : 0;
    const whole = length === text.length;
    this.bytes.set(
      whole ? text : new Uint8Array(text.buffer, text.byteOffset + start, length),
      address,
    );
    return address;
  }

  /** Tries the shifts 0 to `lastShift` of the text at `address`, which is `base` in the haystack. */
  run(probes: Probes, address: number, lastShift: number, base: number, tally: Tally): void {
    if (probes.version !== this.probesVersion) this.writeProbes(probes);
    const flags =
      (tally.direction < 0 ? layout.BACKWARD : 0) |
      (tally.overlapping ? layout.OVERLAPPING : 0) |
      (probes.decide(tally) ? layout.PROBES_DECIDE : 0);
    const limit = Math.min(tally.limit - tally.count, NO_LIMIT) | 0;
    this.tally = tally;
    this.base = base;
    const count = this.kernel.search(this.scratchAddress, address, lastShift, flags, limit);
    this.tally = undefined;
    tally.addBatch(this.batch, count, base);
    tally.work += lastShift + this.fields[layout.WORK];
  }

  /** As `run`, forward, for the first match alone. Gives its shift, or -1. */
  runToFirst(probes: Probes, address: number, lastShift: number): number {
    if (probes.version !== this.probesVersion) this.writeProbes(probes);
    const count = this.kernel.search(this.scratchAddress, address, lastShift, 0, 1);
    return count > 0 ? this.batch[0] : -1;
  }

  /** How many candidates of the last run were no match. */
  get misses(): number {
    return this.fields[layout.MISSES];
  }

  /** Where in the needle the last of them failed. */
  get lastMismatch(): number {
    return this.fields[layout.LAST_MISMATCH];
  }

  private writeString(text: string, start: number, end: number): void {
    if (this.hostBytes) {
      this.hostBytes.write(text.slice(start, end), 0, 'utf16le');
      return;
    }
    const view = new DataView(this.memory.buffer);
    for (let index = start; index < end; index++) {
      view.setUint16(2 * (index - start), text.charCodeAt(index), true);
    }
  }

  private writeProbes({ positions, version }: Probes): void {
    const { fields } = this;
    const looseBits = this.pattern?.folding?.looseBits;
    this.probesVersion = version;
    fields[layout.PROBE_COUNT] = positions.length;
    for (let probe = 0; probe < positions.length; probe++) {
      fields[layout.PROBE_POSITIONS + probe] = positions[probe];
      fields[layout.PROBE_LOOSE_BITS + probe] = looseBits ? looseBits[positions[probe]] : 0;
    }
  }

  private writeShiftTables(): void {
    const { fields, pattern, tally } = this;
    if (pattern === undefined) return;
    const direction = tally?.direction ?? 1;
    const { badCharacter, goodSuffix } = pattern.shiftTables(direction);
    const offset = goodSuffixOffset(pattern);
    fields.set(badCharacter, layout.BAD_CHARACTER >> 2);
    fields.set(goodSuffix, offset >> 2);
    fields[layout.GOOD_SUFFIX_OFFSET] = offset;
    fields[layout.TABLES_DIRECTION] = direction;
    if (tally) tally.work += goodSuffix.length;
  }

  /** The character folds become a hash table of (character, folded) pairs, with linear probing. */
  private writeFolding(folding: Folding, offset: number): void {
    const { fields } = this;
    const bits = foldTableBits(folding);
    const table = offset >> 2;
    this.scratchBytes.set(folding.byteFolds, layout.BYTE_FOLDS);
    fields[layout.FOLD_TABLE_OFFSET] = offset;
    fields[layout.FOLD_TABLE_BITS] = bits;
    fields.fill(0, table, table + (2 << bits));
    for (const [character, folded] of folding.characterFolds) {
      let slot = Math.imul(character, HASH_MULTIPLIER) >>> (32 - bits);
      while (fields[table + 2 * slot] !== 0) slot = (slot + 1) & ((1 << bits) - 1);
      fields[table + 2 * slot] = character;
      fields[table + 2 * slot + 1] = folded;
    }
  }
}

function goodSuffixOffset({ bytes }: Pattern): number {
  return (layout.NEEDLE + bytes.length + layout.PADDING) & -4;
}

function foldTableOffset(pattern: Pattern): number {
  return goodSuffixOffset(pattern) + 4 * (pattern.bytes.length + 1);
}

/** At most a quarter full, so that a character that is not in it is known at once. */
function foldTableBits({ characterFolds }: Folding): number {
  return 34 - Math.clz32(characterFolds.size);
}
