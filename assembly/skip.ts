// The skip loop: takes the SIMD loops through the text, and hands out the shifts that pass.

import { FETCHED, FOLD_KIND, QUEUE, QUEUE_ENTRY_SIZE, UNIT_SIZE } from '../src/engine/wasm/layout';
import { FOLD_NONE } from '../src/pattern/fold-format';
import {
  BLOCK,
  emptyQueue,
  loadProbes,
  queueFull,
  queueTail,
  seekPair,
  testExactly,
  testLoosely,
} from './probes';
import { field, setField } from './scratch';

/** A processor's prefetcher stops at the end of each page of memory. */
const PAGE: i32 = 4096;
/** One byte read this far ahead, once a page, speeds a scan of uncached memory by a quarter. */
const FETCH_AHEAD: i32 = 2 * PAGE;
/** A stop of `seekPair` costs what it saves on this many bytes. */
const SEEK_COST: i32 = 768;
/** Bounds how long seeking goes on after the text has stopped suiting it. */
const MAX_SEEK_CREDIT: i32 = 8 * SEEK_COST;
/** Out of credit, seeking is tried again after 8 pages. */
const CREDIT_PER_PAGE: i32 = SEEK_COST / 8;
/** Where more than one block in this many passes, a branch around the queue is mispredicted. */
const DENSE_BLOCKS: i32 = 16;
const EVEN_BITS: u64 = 0x5555555555555555;

/** The first shift, in the direction of the search, that the probes have not tested. */
export let untested: i32 = 0;
let queueHead: usize = 0;
// These two outlast a call, since the next window is likely to be like this one.
let seekCredit: i32 = 0;
let isDense: bool = false;

export function startSkipping(scratch: usize, firstShift: i32): void {
  untested = firstShift;
  emptyQueue(scratch, 0);
  queueHead = queueTail;
  loadProbes(scratch);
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
    fillQueue(scratch, text, lastShift, backward, wanted);
  }
}

/** Tests shifts, a page at a time, until `wanted` queue entries are filled. */
export function fillQueue(
  scratch: usize,
  text: usize,
  lastShift: i32,
  backward: bool,
  wanted: i32,
): void {
  const step = backward ? -BLOCK : BLOCK;
  const isExact = field(scratch, FOLD_KIND) === FOLD_NONE;
  const before = untested;
  emptyQueue(scratch, wanted);
  do {
    const remaining = (backward ? untested : lastShift - untested) + 1;
    let first = backward ? max(untested - BLOCK + 1, 0) : untested;
    let end = first + max(min(remaining, PAGE) / BLOCK, 1) * step;
    if (remaining > FETCH_AHEAD) fetchAhead(scratch, text + untested, backward);
    if (isExact && seekCredit >= 0 && remaining >= PAGE) {
      const skipped = seekPair(scratch, text, first, end, step) - first;
      untested += skipped;
      first += skipped;
      seekCredit = min(seekCredit + abs(skipped), MAX_SEEK_CREDIT);
      if (first === end) continue;
      seekCredit -= SEEK_COST;
      end = first + step;
    } else if (seekCredit < 0) {
      seekCredit += CREDIT_PER_PAGE;
    }
    // The last block may be partial, and its other shifts are tested against whatever lies there.
    let valid = lowBits(remaining);
    if (field(scratch, UNIT_SIZE) === 2) valid &= rotl<u64>(EVEN_BITS, first & 1);
    const next = isExact
      ? testExactly(scratch, text, first, end, step, valid, isDense)
      : testLoosely(scratch, text, first, end, step, valid, isDense);
    untested += next - first;
  } while (queueTail < queueFull && <u32>untested <= <u32>lastShift);
  const entries = <i32>((queueTail - scratch - QUEUE) / QUEUE_ENTRY_SIZE);
  isDense = entries > DENSE_BLOCKS && entries * DENSE_BLOCKS * BLOCK > abs(untested - before);
}

/** Only where the scan will enter the page: a read from its middle misleads the prefetcher. */
function fetchAhead(scratch: usize, at: usize, backward: bool): void {
  const entry = backward ? (at - FETCH_AHEAD) | (PAGE - 1) : (at + FETCH_AHEAD) & ~(PAGE - 1);
  setField(scratch, FETCHED, load<u8>(entry));
}

function lowBits(count: i32): u64 {
  return count >= 64 ? ~(<u64>0) : ((<u64>1) << (<u64>max(count, 0))) - 1;
}
