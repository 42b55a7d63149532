// The skip loop: takes the SIMD loops through the text, and hands out the shifts that pass.

import {
  FOLD_KIND,
  MAX_SIEVE_BLOCKS,
  QUEUE,
  QUEUE_ENTRY_SIZE,
  UNIT_SIZE,
} from '../src/engine/wasm/layout';
import { FOLD_NONE } from '../src/pattern/fold-format';
import {
  BLOCK,
  emptyQueue,
  loadProbes,
  queueFull,
  queueTail,
  testExactly,
  testLoosely,
} from './probes';
import { field } from './scratch';
import { LANES, nextMarked, sieve } from './sieve';

/** Blocks tested at a time while the sieve rests. */
const RUN_BLOCKS: i32 = 64;
/** Fewer blocks than this do not repay setting the sieve up. It starts here, and doubles. */
const MIN_SIEVE_BLOCKS: i32 = 128;
/** Testing one marked block costs what the sieve saves on this many bytes. */
const MARK_COST: i32 = 512;
/** Bounds how long sieving goes on after the text has stopped suiting it. */
const MAX_SIEVE_CREDIT: i32 = 32 * MARK_COST;
/** Out of credit, the sieve rests for this many runs, 128 KiB, so that a vain retry costs little. */
const REST_RUNS: i32 = 32;
/** Enough to get past a few marks that lie close together by chance. */
const RETRY_CREDIT: i32 = 8 * MARK_COST;
/** Where more than one block in this many passes, a branch around the queue is mispredicted. */
const DENSE_BLOCKS: i32 = 16;
const EVEN_BITS: u64 = 0x5555555555555555;

/** The first shift, in the direction of the search, that the probes have not tested. */
export let untested: i32 = 0;
let queueHead: usize = 0;
/** The shifts that remained when the sieve last ran, and how many blocks of them it took. */
let sievedFrom: i32 = 0;
let sievedBlocks: i32 = 0;
// These outlast a call, since the next window is likely to be like this one.
let sieveSize: i32 = MIN_SIEVE_BLOCKS;
let sieveCredit: i32 = MAX_SIEVE_CREDIT;
let restingRuns: i32 = 0;
let isDense: bool = false;

export function startSkipping(scratch: usize, firstShift: i32): void {
  untested = firstShift;
  sievedFrom = 0;
  sievedBlocks = 0;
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

/** Tests shifts until `wanted` queue entries are filled. */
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
    let remaining = (backward ? untested : lastShift - untested) + 1;
    let blocks = max(min(remaining / BLOCK, RUN_BLOCKS), 1);
    if (restingRuns > 0) {
      if (blocks === RUN_BLOCKS) restingRuns--;
    } else if (isExact && isSieved(scratch, text, remaining, step)) {
      const intoSieve = sievedFrom - remaining;
      const marked = nextMarked(scratch, <u32>intoSieve / BLOCK);
      const skipped = max(marked * BLOCK - intoSieve, 0);
      untested += backward ? -skipped : skipped;
      sieveCredit = min(sieveCredit + skipped, MAX_SIEVE_CREDIT);
      if (marked === sievedBlocks) continue;
      remaining -= skipped;
      blocks = 1;
      payForMark();
    }
    const first = backward ? max(untested - BLOCK + 1, 0) : untested;
    const end = first + blocks * step;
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

/** Whether the sieve covers the first untested shift. It runs now if enough shifts remain. */
function isSieved(scratch: usize, text: usize, remaining: i32, step: i32): bool {
  if (<u32>(sievedFrom - remaining) < <u32>(sievedBlocks * BLOCK)) return true;
  if (remaining < MIN_SIEVE_BLOCKS * BLOCK) return false;
  sievedFrom = remaining;
  sievedBlocks = min(remaining / BLOCK, sieveSize) & -LANES;
  sieveSize = min(2 * sieveSize, MAX_SIEVE_BLOCKS);
  sieve(scratch, text + untested + min(step + 1, 0), sievedBlocks, step);
  return true;
}

function payForMark(): void {
  sieveCredit -= MARK_COST;
  if (sieveCredit >= 0) return;
  sieveCredit = RETRY_CREDIT;
  sieveSize = MIN_SIEVE_BLOCKS;
  restingRuns = REST_RUNS;
}

function lowBits(count: i32): u64 {
  return count >= 64 ? ~(<u64>0) : ((<u64>1) << (<u64>max(count, 0))) - 1;
}
