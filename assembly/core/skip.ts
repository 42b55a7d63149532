// The skip loop. It tests a few of the needle's bytes, the probes, on a block of 64 shifts at once.
// The shifts that pass are the candidates.

import * as layout from '../../src/core/layout';
import { Bits, EVEN_BITS } from './bits';
import { field, flags, lastShift, length, reportBlock, scratch, text, wanted } from './call';
import { Comparer } from './compare';

/** The first shift of the latest block, and a bit for each of its candidates. */
let block: i32 = 0;
let candidates: u64 = 0;

export function beginSkipping(): void {
  block = -layout.BLOCK;
}

/**
 * The nearest candidate from the shift `from` on, or -1. Where the probes test the whole needle, each candidate is a
 * match, and nothing is left to compare. It then reports them all itself.
 */
export function nextCandidate<Kind extends Comparer>(comparer: Kind, from: i32): i32 {
  const rest = from - block < layout.BLOCK ? candidates >> (from - block) : 0;
  if (rest !== 0) return from + <i32>ctz(rest);

  // Two probes rule most blocks out, so only those two are kept in registers.
  const first = field(layout.PROBES);
  const second = field(layout.PROBES + 1);
  const bits0 = i8x16.splat(<i8>comparer.ignoredBits(first));
  const bits1 = i8x16.splat(<i8>comparer.ignoredBits(second));
  const byte0 = comparer.ignore(v128.load8_splat(scratch + first, layout.NEEDLE), bits0);
  const byte1 = comparer.ignore(v128.load8_splat(scratch + second, layout.NEEDLE), bits1);
  const column0 = text + first;
  const column1 = text + second;

  const aligned = flags & layout.EVEN_SHIFTS ? EVEN_BITS : ~(<u64>0);
  const probes = min(length, layout.MAX_PROBES);
  const step = flags & layout.OVERLAPPING ? 1 : length;
  const last = lastShift;
  // Blocks start at even shifts where only those count.
  let shift = max(from + (flags & layout.EVEN_SHIFTS ? from & 1 : 0), block + layout.BLOCK);

  for (; shift <= last; shift += layout.BLOCK) {
    const at0 = column0 + shift;
    const at1 = column1 + shift;
    let a = i8x16.eq(comparer.ignore(v128.load(at0, 0), bits0), byte0);
    let b = i8x16.eq(comparer.ignore(v128.load(at0, 16), bits0), byte0);
    let c = i8x16.eq(comparer.ignore(v128.load(at0, 32), bits0), byte0);
    let d = i8x16.eq(comparer.ignore(v128.load(at0, 48), bits0), byte0);
    a = v128.and(a, i8x16.eq(comparer.ignore(v128.load(at1, 0), bits1), byte1));
    b = v128.and(b, i8x16.eq(comparer.ignore(v128.load(at1, 16), bits1), byte1));
    c = v128.and(c, i8x16.eq(comparer.ignore(v128.load(at1, 32), bits1), byte1));
    d = v128.and(d, i8x16.eq(comparer.ignore(v128.load(at1, 48), bits1), byte1));

    // While any shift of the block passes, the further probes are tested on it.
    for (let probe = 2; v128.any_true(v128.or(v128.or(a, b), v128.or(c, d))); ) {
      if (probe >= probes) {
        // None is left, so these shifts are candidates.
        let passed = Bits.of(a, b, c, d) & aligned;
        // The last block may be partial, and its other shifts were tested against whatever lies there.
        if (last - shift < 63) passed &= ((<u64>2) << (last - shift)) - 1;
        if (passed === 0) break;
        if (probes < length || !comparer.bitsDecide()) {
          block = shift;
          candidates = passed;
          return shift + <i32>ctz(passed);
        }
        if (step > 1 || wanted < layout.BLOCK) passed = thinOut(passed, step);
        reportBlock(shift, passed);
        if (wanted === 0) return -1;
        // The last match may reach into the next block.
        if (step > 1) shift += max(step - 1 - <i32>clz(passed), 0);
        break;
      }
      // Two probes at a time: one alone would leave a branch that is hard to predict.
      do {
        const position = field(layout.PROBES + probe);
        const bits = i8x16.splat(<i8>comparer.ignoredBits(position));
        const byte = comparer.ignore(v128.load8_splat(scratch + position, layout.NEEDLE), bits);
        const at = text + position + shift;
        a = v128.and(a, i8x16.eq(comparer.ignore(v128.load(at, 0), bits), byte));
        b = v128.and(b, i8x16.eq(comparer.ignore(v128.load(at, 16), bits), byte));
        c = v128.and(c, i8x16.eq(comparer.ignore(v128.load(at, 32), bits), byte));
        d = v128.and(d, i8x16.eq(comparer.ignore(v128.load(at, 48), bits), byte));
      } while (++probe & 1);
    }
  }
  return -1;
}

/** Keeps as many of a block's matches as are wanted, at least a `step` apart. */
function thinOut(matches: u64, step: i32): u64 {
  let kept: u64 = 0;
  for (let rest = matches, room = wanted; rest !== 0 && room > 0; room--) {
    const lowest = rest & -rest;
    kept |= lowest;
    rest &= -(lowest << step);
  }
  return kept;
}
