// The SIMD skip loop: tests a few needle bytes, the probes, at 128 shifts at a time and queues the
// shifts that pass. No shift is tested twice.

import {
  FOLD_KIND,
  NEEDLE,
  PROBE_COUNT,
  PROBE_LOOSE_BITS,
  PROBE_POSITIONS,
  PROBE_VECTORS,
  PROBE_VECTORS_SIZE,
  QUEUE,
  QUEUE_CAPACITY,
  QUEUE_ENTRY_SIZE,
  UNIT_SIZE,
} from '../src/engine/wasm/layout';
import { FOLD_NONE } from '../src/pattern/fold-format';
import { field } from './scratch';

/** Eight vectors: as many as stay in registers, to spread the cost of a probe and of a branch. */
const BLOCK: i32 = 128;
const EVEN_BITS: u64 = 0x5555555555555555;

/** The first shift, in the direction of the search, that the probes have not tested. */
export let untested: i32 = 0;
let queueHead: usize = 0;
let queueTail: usize = 0;

export function startSkipping(scratch: usize, firstShift: i32): void {
  untested = firstShift;
  queueHead = 0;
  queueTail = 0;
  for (let probe = 0, count = field(scratch, PROBE_COUNT); probe < count; probe++) {
    const looseBits = <u8>field(scratch, PROBE_LOOSE_BITS + probe);
    const byte = load<u8>(scratch + field(scratch, PROBE_POSITIONS + probe), NEEDLE);
    const vectors = scratch + probe * PROBE_VECTORS_SIZE;
    v128.store(vectors, i8x16.splat(byte | looseBits), PROBE_VECTORS);
    v128.store(vectors, i8x16.splat(looseBits), PROBE_VECTORS + 16);
  }
}

/** The nearest shift from `shift` on that passes the probes, or -1. */
export function nextCandidate(
  scratch: usize,
  text: usize,
  shift: i32,
  lastShift: i32,
  backward: bool,
  wanted: i32,
): i32 {
  while (true) {
    for (; queueHead < queueTail; queueHead += QUEUE_ENTRY_SIZE) {
      const first = load<i32>(queueHead);
      const passed = load<u64>(queueHead, 8);
      const ahead = passed & (backward ? lowBits(shift - first + 1) : ~lowBits(shift - first));
      if (ahead !== 0) return first + <i32>(backward ? 63 - clz(ahead) : ctz(ahead));
    }
    untested = backward ? min(untested, shift) : max(untested, shift);
    if (<u32>untested > <u32>lastShift) return -1;
    queueHead = scratch + QUEUE;
    queueTail = fillQueue(scratch, text, lastShift, backward, wanted);
  }
}

/** Tests shifts until about `wanted` queue entries are filled. Gives the queue's end. */
export function fillQueue(
  scratch: usize,
  text: usize,
  lastShift: i32,
  backward: bool,
  wanted: i32,
): usize {
  const full = scratch + QUEUE + min(wanted, QUEUE_CAPACITY) * QUEUE_ENTRY_SIZE;
  return field(scratch, FOLD_KIND) === FOLD_NONE
    ? Probes.test(scratch, text, lastShift, backward, full, false)
    : Probes.test(scratch, text, lastShift, backward, full, true);
}

function lowBits(count: i32): u64 {
  return count >= 64 ? ~(<u64>0) : ((<u64>1) << (<u64>max(count, 0))) - 1;
}

// A class, because standard TypeScript tools accept `@inline` only on methods. Inlining with a
// constant `loose` compiles the loop twice, so that exact search does not pay for folding.
class Probes {
  @inline
  static test(
    scratch: usize,
    text: usize,
    lastShift: i32,
    backward: bool,
    full: usize,
    loose: bool,
  ): usize {
    const count = field(scratch, PROBE_COUNT);
    const aligned = field(scratch, UNIT_SIZE) === 1 ? ~(<u64>0) : EVEN_BITS;
    const step = backward ? -BLOCK : BLOCK;
    const behind = backward ? BLOCK - 1 : 0;
    let tail = scratch + QUEUE;
    let shift = untested;
    do {
      const first = max(shift - behind, 0);
      let at = text + first + field(scratch, PROBE_POSITIONS);
      let byte = v128.load(scratch, PROBE_VECTORS);
      let bits = v128.load(scratch, PROBE_VECTORS + 16);
      let v0 = Probes.equal(v128.load(at, 0), byte, bits, loose);
      let v1 = Probes.equal(v128.load(at, 16), byte, bits, loose);
      let v2 = Probes.equal(v128.load(at, 32), byte, bits, loose);
      let v3 = Probes.equal(v128.load(at, 48), byte, bits, loose);
      let v4 = Probes.equal(v128.load(at, 64), byte, bits, loose);
      let v5 = Probes.equal(v128.load(at, 80), byte, bits, loose);
      let v6 = Probes.equal(v128.load(at, 96), byte, bits, loose);
      let v7 = Probes.equal(v128.load(at, 112), byte, bits, loose);
      for (let probe = 1; probe < count; probe++) {
        at = text + first + field(scratch, PROBE_POSITIONS + probe);
        byte = v128.load(scratch + probe * PROBE_VECTORS_SIZE, PROBE_VECTORS);
        bits = v128.load(scratch + probe * PROBE_VECTORS_SIZE, PROBE_VECTORS + 16);
        v0 = v128.and(v0, Probes.equal(v128.load(at, 0), byte, bits, loose));
        v1 = v128.and(v1, Probes.equal(v128.load(at, 16), byte, bits, loose));
        v2 = v128.and(v2, Probes.equal(v128.load(at, 32), byte, bits, loose));
        v3 = v128.and(v3, Probes.equal(v128.load(at, 48), byte, bits, loose));
        v4 = v128.and(v4, Probes.equal(v128.load(at, 64), byte, bits, loose));
        v5 = v128.and(v5, Probes.equal(v128.load(at, 80), byte, bits, loose));
        v6 = v128.and(v6, Probes.equal(v128.load(at, 96), byte, bits, loose));
        v7 = v128.and(v7, Probes.equal(v128.load(at, 112), byte, bits, loose));
      }
      if (v128.any_true(v128.or(Probes.any(v0, v1, v2, v3), Probes.any(v4, v5, v6, v7)))) {
        // Shifts past the end have been tested against whatever lies there.
        const valid = (backward ? shift : lastShift) - first + 1;
        const starts = rotl<u64>(aligned, first & 1);
        const low = Probes.toBits(v0, v1, v2, v3) & starts & lowBits(valid);
        const high = Probes.toBits(v4, v5, v6, v7) & starts & lowBits(valid - 64);
        tail = Probes.enqueue(tail, backward ? first + 64 : first, backward ? high : low);
        tail = Probes.enqueue(tail, backward ? first : first + 64, backward ? low : high);
      }
      shift += step;
    } while (<u32>shift <= <u32>lastShift && tail < full);
    untested = shift;
    return tail;
  }

  @inline
  static equal(text: v128, byte: v128, looseBits: v128, loose: bool): v128 {
    return i8x16.eq(loose ? v128.or(text, looseBits) : text, byte);
  }

  @inline
  static any(a: v128, b: v128, c: v128, d: v128): v128 {
    return v128.or(v128.or(a, b), v128.or(c, d));
  }

  @inline
  static toBits(a: v128, b: v128, c: v128, d: v128): u64 {
    const low = <u32>(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
    const high = <u32>(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
    return <u64>low | ((<u64>high) << 32);
  }

  /** Without a branch, which dense matches would make unpredictable. */
  @inline
  static enqueue(tail: usize, first: i32, passed: u64): usize {
    store<i32>(tail, first);
    store<u64>(tail, passed, 8);
    return tail + (passed !== 0 ? <usize>QUEUE_ENTRY_SIZE : 0);
  }
}
