// The SIMD loops. They test a few needle bytes, the probes, at a block of 64 shifts at a time.

import {
  NEEDLE,
  PROBE_COUNT,
  PROBE_LOOSE_BITS,
  PROBE_POSITIONS,
  PROBE_VECTORS,
  PROBE_VECTORS_SIZE,
  QUEUE,
  QUEUE_CAPACITY,
  QUEUE_ENTRY_SIZE,
} from '../src/engine/wasm/layout';
import { field } from './scratch';

/** Four vectors, so that the shifts that pass are the bits of one u64. */
export const BLOCK: i32 = 64;

/** The end of the queue of blocks in which shifts have passed. */
export let queueTail: usize = 0;
export let queueFull: usize = 0;

export function emptyQueue(scratch: usize, wanted: i32): void {
  queueTail = scratch + QUEUE;
  queueFull = queueTail + min(wanted, QUEUE_CAPACITY) * QUEUE_ENTRY_SIZE;
}

export function loadProbes(scratch: usize): void {
  for (let probe = 0, count = field(scratch, PROBE_COUNT); probe < count; probe++) {
    const looseBits = <u8>field(scratch, PROBE_LOOSE_BITS + probe);
    const byte = load<u8>(scratch + field(scratch, PROBE_POSITIONS + probe), NEEDLE);
    const vectors = scratch + probe * PROBE_VECTORS_SIZE;
    v128.store(vectors, i8x16.splat(byte | looseBits), PROBE_VECTORS);
    v128.store(vectors, i8x16.splat(looseBits), PROBE_VECTORS + 16);
  }
}

/**
 * Tests every probe on the blocks up to `end`, queues the `valid` shifts that pass, and gives the
 * next block. `isDense` does without a branch that would often be mispredicted.
 */
export function testExactly(
  scratch: usize,
  text: usize,
  first: i32,
  end: i32,
  step: i32,
  valid: u64,
  isDense: bool,
): i32 {
  return Vectors.test(scratch, text, first, end, step, valid, isDense, false);
}

/** The same, ignoring case. As two arms of one function, the optimiser would merge the loops. */
export function testLoosely(
  scratch: usize,
  text: usize,
  first: i32,
  end: i32,
  step: i32,
  valid: u64,
  isDense: bool,
): i32 {
  return Vectors.test(scratch, text, first, end, step, valid, isDense, true);
}

// A class, because standard TypeScript tools accept `@inline` only on methods.
class Vectors {
  @inline
  static test(
    scratch: usize,
    text: usize,
    first: i32,
    end: i32,
    step: i32,
    valid: u64,
    isDense: bool,
    loose: bool,
  ): i32 {
    const count = field(scratch, PROBE_COUNT);
    const full = queueFull;
    let tail = queueTail;
    const column0 = text + field(scratch, PROBE_POSITIONS);
    const column1 = text + field(scratch, PROBE_POSITIONS + 1);
    const byte0 = v128.load(scratch, PROBE_VECTORS);
    const bits0 = v128.load(scratch, PROBE_VECTORS + 16);
    const byte1 = v128.load(scratch, PROBE_VECTORS + PROBE_VECTORS_SIZE);
    const bits1 = v128.load(scratch, PROBE_VECTORS + PROBE_VECTORS_SIZE + 16);
    const always = isDense ? 1 : 0;
    let block = first;
    do {
      let at = column0 + block;
      let v0 = Vectors.equal(v128.load(at, 0), byte0, bits0, loose);
      let v1 = Vectors.equal(v128.load(at, 16), byte0, bits0, loose);
      let v2 = Vectors.equal(v128.load(at, 32), byte0, bits0, loose);
      let v3 = Vectors.equal(v128.load(at, 48), byte0, bits0, loose);
      if (count > 1) {
        at = column1 + block;
        v0 = v128.and(v0, Vectors.equal(v128.load(at, 0), byte1, bits1, loose));
        v1 = v128.and(v1, Vectors.equal(v128.load(at, 16), byte1, bits1, loose));
        v2 = v128.and(v2, Vectors.equal(v128.load(at, 32), byte1, bits1, loose));
        v3 = v128.and(v3, Vectors.equal(v128.load(at, 48), byte1, bits1, loose));
        if (count > 2) {
          let probe = 2;
          do {
            at = text + block + field(scratch, PROBE_POSITIONS + probe);
            const byte = v128.load(scratch + probe * PROBE_VECTORS_SIZE, PROBE_VECTORS);
            const bits = v128.load(scratch + probe * PROBE_VECTORS_SIZE, PROBE_VECTORS + 16);
            v0 = v128.and(v0, Vectors.equal(v128.load(at, 0), byte, bits, loose));
            v1 = v128.and(v1, Vectors.equal(v128.load(at, 16), byte, bits, loose));
            v2 = v128.and(v2, Vectors.equal(v128.load(at, 32), byte, bits, loose));
            v3 = v128.and(v3, Vectors.equal(v128.load(at, 48), byte, bits, loose));
          } while (++probe < count);
        }
      }
      if ((i8x16.bitmask(v128.or(v128.or(v0, v1), v128.or(v2, v3))) | always) !== 0) {
        const passed = Vectors.toBits(v0, v1, v2, v3) & valid;
        store<i32>(tail, block);
        store<u64>(tail, passed, 8);
        tail += passed !== 0 ? <usize>QUEUE_ENTRY_SIZE : 0;
        if (tail === full) {
          block += step;
          break;
        }
      }
      block += step;
    } while (block !== end);
    queueTail = tail;
    return block;
  }

  @inline
  static equal(text: v128, byte: v128, looseBits: v128, loose: bool): v128 {
    return i8x16.eq(loose ? v128.or(text, looseBits) : text, byte);
  }

  @inline
  static toBits(a: v128, b: v128, c: v128, d: v128): u64 {
    const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
    const high = <u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
    return <u64>low | ((<u64>high) << 32);
  }
}
