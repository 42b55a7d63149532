// The SIMD skip loop: tests a few needle bytes, the probes, at 64 shifts at a time and queues the
// shifts that pass. No shift is tested twice.

import {
  FETCHED,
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
import { field, setField } from './scratch';

/** Four vectors: with two probes, as many as stay in registers. */
const BLOCK: i32 = 64;
/** Where more than one block in this many passes, a branch around the queue is mispredicted. */
const DENSE_BLOCKS: i32 = 16;
/** A processor's prefetcher stops at the end of each page of memory. */
const PAGE: i32 = 4096;
/** One byte read this far ahead, once a page, speeds a scan of uncached memory by a quarter. */
const FETCH_AHEAD: i32 = 2 * PAGE;
const EVEN_BITS: u64 = 0x5555555555555555;

/** The first shift, in the direction of the search, that the probes have not tested. */
export let untested: i32 = 0;
let queueHead: usize = 0;
let queueTail: usize = 0;
let isDense: bool = false;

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

/** Tests shifts until `wanted` queue entries are filled. Gives the queue's end. */
export function fillQueue(
  scratch: usize,
  text: usize,
  lastShift: i32,
  backward: bool,
  wanted: i32,
): usize {
  const step = backward ? -BLOCK : BLOCK;
  const isExact = field(scratch, FOLD_KIND) === FOLD_NONE;
  const isPair = field(scratch, PROBE_COUNT) === 2;
  const queue = scratch + QUEUE;
  const full = queue + min(wanted, QUEUE_CAPACITY) * QUEUE_ENTRY_SIZE;
  const before = untested;
  let tail = queue;
  do {
    const remaining = (backward ? untested : lastShift - untested) + 1;
    const first = backward ? max(untested - BLOCK + 1, 0) : untested;
    const end = first + max(min(remaining, PAGE) / BLOCK, 1) * step;
    // The last block may be partial, and its other shifts are tested against whatever lies there.
    let valid = lowBits(remaining);
    if (field(scratch, UNIT_SIZE) === 2) valid &= rotl<u64>(EVEN_BITS, first & 1);
    if (remaining > FETCH_AHEAD) {
      setField(
        scratch,
        FETCHED,
        load<u8>(text + untested + (backward ? -FETCH_AHEAD : FETCH_AHEAD)),
      );
    }
    if (!isExact) tail = testLoosely(scratch, text, first, end, step, valid, tail, full);
    else if (isPair) tail = testPair(scratch, text, first, end, step, valid, tail, full);
    else tail = testExactly(scratch, text, first, end, step, valid, tail, full);
  } while (tail < full && <u32>untested <= <u32>lastShift);
  const entries = <i32>((tail - queue) / QUEUE_ENTRY_SIZE);
  isDense = entries > DENSE_BLOCKS && entries * DENSE_BLOCKS * BLOCK > abs(untested - before);
  return tail;
}

function lowBits(count: i32): u64 {
  return count >= 64 ? ~(<u64>0) : ((<u64>1) << (<u64>max(count, 0))) - 1;
}

// The loop is compiled once for each of these, so that the usual case pays for neither folding nor
// further probes. Inlined straight into the arms of one branch, the optimiser would merge them.
// biome-ignore-start format: the parameters only pass through
function testPair(
  scratch: usize,
  text: usize,
  first: i32,
  end: i32,
  step: i32,
  valid: u64,
  tail: usize,
  full: usize,
): usize {
  return Probes.test(scratch, text, first, end, step, valid, tail, full, 2, false);
}
function testExactly(
  scratch: usize,
  text: usize,
  first: i32,
  end: i32,
  step: i32,
  valid: u64,
  tail: usize,
  full: usize,
): usize {
  return Probes.test(
    scratch,
    text,
    first,
    end,
    step,
    valid,
    tail,
    full,
    field(scratch, PROBE_COUNT),
    false,
  );
}
function testLoosely(
  scratch: usize,
  text: usize,
  first: i32,
  end: i32,
  step: i32,
  valid: u64,
  tail: usize,
  full: usize,
): usize {
  return Probes.test(
    scratch,
    text,
    first,
    end,
    step,
    valid,
    tail,
    full,
    field(scratch, PROBE_COUNT),
    true,
  );
}
// biome-ignore-end format: see above

// A class, because standard TypeScript tools accept `@inline` only on methods.
class Probes {
  /** Tests the blocks from `first` up to `end`. The first two probes stay in registers. */
  @inline
  static test(
    scratch: usize,
    text: usize,
    first: i32,
    end: i32,
    step: i32,
    valid: u64,
    tail: usize,
    full: usize,
    count: i32,
    loose: bool,
  ): usize {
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
      let v0 = Probes.equal(v128.load(at, 0), byte0, bits0, loose);
      let v1 = Probes.equal(v128.load(at, 16), byte0, bits0, loose);
      let v2 = Probes.equal(v128.load(at, 32), byte0, bits0, loose);
      let v3 = Probes.equal(v128.load(at, 48), byte0, bits0, loose);
      if (count > 1) {
        at = column1 + block;
        v0 = v128.and(v0, Probes.equal(v128.load(at, 0), byte1, bits1, loose));
        v1 = v128.and(v1, Probes.equal(v128.load(at, 16), byte1, bits1, loose));
        v2 = v128.and(v2, Probes.equal(v128.load(at, 32), byte1, bits1, loose));
        v3 = v128.and(v3, Probes.equal(v128.load(at, 48), byte1, bits1, loose));
        if (count > 2) {
          let probe = 2;
          do {
            at = text + block + field(scratch, PROBE_POSITIONS + probe);
            const byte = v128.load(scratch + probe * PROBE_VECTORS_SIZE, PROBE_VECTORS);
            const bits = v128.load(scratch + probe * PROBE_VECTORS_SIZE, PROBE_VECTORS + 16);
            v0 = v128.and(v0, Probes.equal(v128.load(at, 0), byte, bits, loose));
            v1 = v128.and(v1, Probes.equal(v128.load(at, 16), byte, bits, loose));
            v2 = v128.and(v2, Probes.equal(v128.load(at, 32), byte, bits, loose));
            v3 = v128.and(v3, Probes.equal(v128.load(at, 48), byte, bits, loose));
          } while (++probe < count);
        }
      }
      if ((i8x16.bitmask(v128.or(v128.or(v0, v1), v128.or(v2, v3))) | always) !== 0) {
        const passed = Probes.toBits(v0, v1, v2, v3) & valid;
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
    untested += block - first;
    return tail;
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
