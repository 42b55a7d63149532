// The exact check at a candidate: a walk down the trie. The twin of `longestAt` in
// src/engine/set/js.ts.

import {
  BYTE_FOLDS,
  FOLD_KIND,
  FOLDED,
  SET_BYTES,
  SET_FOLDING,
  SET_KEYS,
  SET_NODES,
  SET_ROOT,
  SET_SHORTCUT_LENGTH,
  SET_SHORTCUT_SHIFT,
  SET_SHORTCUTS,
} from '../../src/engine/wasm/layout';
import {
  FOLD_BYTES,
  FOLD_UTF8,
  FOLD_UTF16LE,
  HASH_MULTIPLIER,
} from '../../src/pattern/fold-format';
import {
  COUNT_BITS,
  COUNT_MASK,
  NODE_CHILDREN,
  NODE_DEPTH,
  NODE_INHERITED,
  NODE_LONGEST,
  NODE_SIZE,
  NODE_START,
} from '../../src/pattern/set/format';
import { scratch, text } from '../call';
import { foldCharacter } from '../fold';

/** Nodes visited and vectors compared. */
export let work: i32 = 0;
/** The text is folded from the latest candidate up to here, so each byte is folded at most once. */
let foldedEnd: i32 = 0;

export function beginChecks(): void {
  work = 0;
  foldedEnd = 0;
}

/** The longest needle that starts at `shift` and fits in `room` bytes, or -1. */
export function longestAt(set: usize, shift: i32, room: i32): i32 {
  const folding = load<i32>(set, SET_FOLDING);
  const at = (folding ? scratch + FOLDED : text) + shift;
  const hashed = load<i32>(set, SET_SHORTCUT_LENGTH);
  if (folding) foldUpTo(set + folding, shift, shift + hashed);
  const multiplier = <u32>HASH_MULTIPLIER;
  const hash =
    ((load<u32>(at) * multiplier + load<u32>(at + ((hashed - 4) >> 1))) * multiplier +
      load<u32>(at + hashed - 4)) *
    multiplier;
  let node = load<i32>(
    set + load<i32>(set, SET_SHORTCUTS) + ((hash >> load<u32>(set, SET_SHORTCUT_SHIFT)) << 2),
  );
  // Until this many bytes have matched, the node may be that of other bytes with the same hash.
  let unconfirmed = hashed;
  let matched = 0;
  while (true) {
    const record = set + load<i32>(set, SET_NODES) + node * (4 * NODE_SIZE);
    const depth = load<i32>(record, 4 * NODE_DEPTH);
    const end = min(depth, room);
    if (folding) foldUpTo(set + folding, shift, shift + end + 1);
    const needle = set + load<i32>(set, SET_BYTES) + load<i32>(record, 4 * NODE_START);
    let equal: i32;
    do {
      work++;
      equal = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at + matched), v128.load(needle + matched))));
      matched += equal;
    } while (equal === 16 && matched < end);
    matched = min(matched, end);

    if (matched < unconfirmed) {
      node = load<i32>(set + ((<usize>load<u8>(at)) << 2), SET_ROOT);
      if (node === 0) return -1;
      unconfirmed = matched = 0;
      continue;
    }
    if (matched < depth) return load<i32>(record, 4 * NODE_INHERITED);
    node = childFor(set, load<i32>(record, 4 * NODE_CHILDREN), load<u8>(at + depth));
    if (node === 0) return load<i32>(record, 4 * NODE_LONGEST);
  }
}

function childFor(set: usize, children: i32, byte: u8): i32 {
  const keys = set + load<i32>(set, SET_KEYS);
  let first = children >> COUNT_BITS;
  const end = first + (children & COUNT_MASK);
  do {
    const child =
      first + ctz(i8x16.bitmask(i8x16.eq(v128.load(keys + first), i8x16.splat(byte))) | 0x10000);
    first += 16;
    if (child < min(first, end)) return child;
  } while (first < end);
  return 0;
}

function foldUpTo(folding: usize, start: i32, end: i32): void {
  const kind = load<i32>(folding, FOLD_KIND);
  const folded = scratch + FOLDED;
  let index = max(foldedEnd, start);
  while (index < end) {
    const byte = <i32>load<u8>(text + index);
    if (kind === FOLD_BYTES || (kind === FOLD_UTF8 && byte < 0xc0)) {
      store<u8>(folded + index++, load<u8>(folding + byte, BYTE_FOLDS));
      continue;
    }
    const highByte = load<u8>(text + index + (kind === FOLD_UTF16LE ? 1 : 0));
    const length =
      kind === FOLD_UTF8 ? min(clz(~(byte << 24)), 4) : (highByte & 0xfc) === 0xd8 ? 4 : 2;
    const character = foldCharacter(folding, text + index, length);
    store<u32>(folded + index, character);
    // What does not fold may be no character, and then the next unit may start one.
    const isSame = (character ^ load<u32>(text + index)) << (32 - 8 * length) === 0;
    index += isSame ? (kind === FOLD_UTF8 ? 1 : 2) : length;
  }
  foldedEnd = index;
}
