// From candidates to needles: by the table of keys, and where that is crowded down the trie. The twin
// of `longestByKey` and `longestAt` in src/set/.

import * as layout from '../../src/core/layout';
import { scratch, text } from '../core/call';
import { foldCharacter, notAsciiBits } from '../fold';

const BUCKET_MASK: i32 = (1 << layout.BUCKET_BITS) - 1;
/** A slot's first record is shifted left by this, and its size stands below. */
const SIZE_BITS: i32 = 4;

/** Nodes visited and vectors compared, beyond the first of each needle. */
export let work: i32 = 0;
/** The length of the needle that `longestAt` gave. */
export let foundLength: i32 = 0;
/** How far the text is folded from the latest candidate: for its key, and for a longer comparison. */
let keysFolded: i32 = 0;
let restFolded: i32 = 0;

export function beginChecks(): void {
  work = keysFolded = restFolded = 0;
}

/**
 * Keeps those of `count` candidates whose key some needle may have, as shifts with their slots. Gives
 * their number. No branch and no store's address depends on a hash, so the loads overlap.
 */
export function keepKnownKeys(set: usize, first: i32, unitShift: i32, count: i32): i32 {
  const base = scratch;
  const end = base + (count << 2);
  const folding = load<i32>(set, layout.SET_FOLDING);
  const subject = folding ? base + layout.FOLDED : text;
  for (let at = base; folding && at < end; at += 4) {
    const candidate = load<i32>(at, layout.CANDIDATES);
    const shift = first + ((candidate >> layout.BUCKET_BITS) << unitShift);
    const keyEnd =
      shift + 16 + load<i32>(Keys.bucketOf(set, candidate), 4 * layout.BUCKET_KEY_TAIL);
    if (keyEnd > keysFolded) keysFolded = foldRange(set, max(shift, keysFolded), keyEnd);
  }

  const bits = set + load<i32>(set, layout.SET_KEY_BITS);
  const slots = set + load<i32>(set, layout.SET_SLOTS);
  let kept = base;
  for (let group = base; group < end; group += 4 * 64) {
    let known: u64 = 0;
    for (let at = min(group + 4 * 64, end) - 4; at >= group; at -= 4) {
      const candidate = load<i32>(at, layout.CANDIDATES);
      const shift = first + ((candidate >> layout.BUCKET_BITS) << unitShift);
      const bit = Keys.bitOf(Keys.bucketOf(set, candidate), subject + shift);
      store<u32>(at, bit, layout.KEY_SLOTS);
      const isKnown: u32 = (load<u32>(bits + ((bit >> 5) << 2)) >> bit) & 1;
      known = (known << 1) | isKnown;
    }
    for (; known !== 0; known &= known - 1, kept += 4) {
      const at = group + ((<usize>ctz(known)) << 2);
      const slot = slots + ((load<u32>(at, layout.KEY_SLOTS) >> layout.SLOT_BITS) << 2);
      const record = load<i32>(slot);
      const size = load<i32>(slot, 4) - record;
      const unit = load<i32>(at, layout.CANDIDATES) >> layout.BUCKET_BITS;
      const entry = (record << SIZE_BITS) | min(size, layout.MAX_SLOT_SIZE + 1);
      store<i32>(kept, first + (unit << unitShift), layout.CANDIDATES);
      store<i32>(kept, entry, layout.KEY_SLOTS);
    }
  }
  return <i32>(kept - base) >> 2;
}

/** The longest needle at `shift` that fits in `room` bytes, or -1 if none in the slot does. */
export function longestAt(set: usize, shift: i32, room: i32, slot: i32): i32 {
  const size = slot & ((1 << SIZE_BITS) - 1);
  const at = (load<i32>(set, layout.SET_FOLDING) ? scratch + layout.FOLDED : text) + shift;
  if (size > layout.MAX_SLOT_SIZE) return longestInTrie(set, at, shift, room);
  const head = v128.load(at);
  let record =
    set + load<i32>(set, layout.SET_RECORDS) + (slot >> SIZE_BITS) * (4 * layout.RECORD_SIZE);
  const end = record + size * (4 * layout.RECORD_SIZE);
  do {
    const unequal = ~i8x16.bitmask(i8x16.eq(head, v128.load(record)));
    const length = load<i32>(record, 4 * layout.RECORD_LENGTH);
    if ((unequal & load<i32>(record, 4 * layout.RECORD_MASK)) === 0 && length <= room) {
      foundLength = length;
      const start = load<i32>(record, 4 * layout.RECORD_START);
      if (length <= 16 || countMatched(set, at, shift, start, 16, length) === length)
        return load<i32>(record, 4 * layout.RECORD_NEEDLE);
    }
  } while ((record += 4 * layout.RECORD_SIZE) < end);
  return -1;
}

function longestInTrie(set: usize, at: usize, shift: i32, room: i32): i32 {
  let node = load<i32>(set + ((<usize>load<u8>(at)) << 2), layout.SET_ROOT);
  let needle = -1;
  for (let matched = 0; node !== 0; ) {
    const record = set + load<i32>(set, layout.SET_NODES) + node * (4 * layout.NODE_SIZE);
    const depth = load<i32>(record, 4 * layout.NODE_DEPTH);
    const first = load<i32>(record, 4 * layout.NODE_START);
    matched = countMatched(set, at, shift, first, matched, min(depth, room));
    if (matched < depth) break;
    // A node at which no needle ends has its parent's.
    const longest = load<i32>(record, 4 * layout.NODE_LONGEST);
    if (longest !== needle) foundLength = depth;
    needle = longest;
    node = childFor(set, load<i32>(record, 4 * layout.NODE_CHILDREN), load<u8>(at + depth));
  }
  return needle;
}

/** How many of `length` bytes from `start` in the list stand at `at`, of which `known` do. */
function countMatched(set: usize, at: usize, shift: i32, start: i32, known: i32, length: i32): i32 {
  // One byte more leads to the next node.
  if (load<i32>(set, layout.SET_FOLDING) && shift + length >= restFolded) {
    const from = max(foldingStart(set, shift, shift + min(known, 16)), restFolded);
    restFolded = foldRange(set, from, shift + length + 1);
  }
  const needle = set + load<i32>(set, layout.SET_BYTES) + start;
  let matched = known;
  let equal: i32;
  do {
    work++;
    equal = ctz(~i8x16.bitmask(i8x16.eq(v128.load(at + matched), v128.load(needle + matched))));
    matched += equal;
  } while (equal === 16 && matched < length);
  return min(matched, length);
}

function childFor(set: usize, children: i32, byte: u8): i32 {
  const labels = set + load<i32>(set, layout.SET_LABELS);
  let first = children >> layout.COUNT_BITS;
  const end = first + (children & layout.COUNT_MASK);
  do {
    const child =
      first + ctz(i8x16.bitmask(i8x16.eq(v128.load(labels + first), i8x16.splat(byte))) | 0x10000);
    first += 16;
    if (child < min(first, end)) return child;
  } while (first < end);
  return 0;
}

// A class, because standard TypeScript tools accept `@inline` only on methods.
class Keys {
  @inline
  static bucketOf(set: usize, candidate: i32): usize {
    return set + layout.SET_BUCKETS + (candidate & BUCKET_MASK) * (4 * layout.BUCKET_SIZE);
  }

  /** The twin of `keyBit` in src/set/key-table.ts. */
  @inline
  static bitOf(bucket: usize, at: usize): u32 {
    const head = i32x4.mul(v128.load(at), v128.load(bucket));
    const tail = v128.load(at + load<i32>(bucket, 4 * layout.BUCKET_KEY_TAIL));
    const words = i32x4.add(head, i32x4.mul(tail, v128.load(bucket, 16)));
    const pairs = i32x4.add(words, i32x4.shuffle(words, words, 2, 3, 0, 1));
    const sum = <u32>(i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1));
    const hash = (sum ^ (sum >> 15)) * <u32>layout.HASH_MULTIPLIER;
    return (
      load<u32>(bucket, 4 * layout.BUCKET_FIRST_BIT) +
      (hash >> load<u32>(bucket, 4 * layout.BUCKET_SHIFT))
    );
  }
}

// A folded copy of the slice, made only where candidates lie.

/** Folds from `start` to `end` or a little further, and gives how far. It spoils no byte past that. */
function foldRange(set: usize, start: i32, end: i32): i32 {
  const folding = set + load<i32>(set, layout.SET_FOLDING);
  const kind = load<i32>(folding, layout.FOLD_KIND);
  const notAscii = load<i32>(set, layout.SET_FOLDS_ONLY_ASCII)
    ? i8x16.splat(0)
    : notAsciiBits(kind);
  const folded = scratch + layout.FOLDED;
  let index = start;
  while (index < end) {
    const bytes = v128.load(text + index);
    if (!v128.any_true(v128.and(bytes, notAscii))) {
      // This folds letters that no needle has too, which changes no comparison.
      const isUpper = i8x16.lt_s(i8x16.add(bytes, i8x16.splat(0x3f)), i8x16.splat(-102));
      v128.store(folded + index, v128.or(bytes, v128.and(isUpper, i8x16.splat(0x20))));
      index += 16;
    } else index = foldCharacters(folding, kind, index, min(index + 16, end));
  }
  return index;
}

/** Where folding can start, no earlier than the character at `earliest`, to reach the byte at `index`. */
function foldingStart(set: usize, earliest: i32, index: i32): i32 {
  if (load<i32>(set + load<i32>(set, layout.SET_FOLDING), layout.FOLD_KIND) !== layout.FOLD_UTF8)
    return earliest;
  let start = index;
  while (start > earliest && (load<u8>(text + start) & 0xc0) === 0x80) start--;
  return start;
}

function foldCharacters(folding: usize, kind: i32, start: i32, end: i32): i32 {
  const folded = scratch + layout.FOLDED;
  let index = start;
  while (index < end) {
    const word = load<u32>(text + index);
    const byte = word & 0xff;
    if (kind === layout.FOLD_BYTES || (kind === layout.FOLD_UTF8 && byte < 0xc0)) {
      store<u8>(folded + index++, load<u8>(folding + byte, layout.BYTE_FOLDS));
      continue;
    }
    const highByte = kind === layout.FOLD_UTF16LE ? word >> 8 : word;
    let length =
      kind === layout.FOLD_UTF8 ? min(clz(~(word << 24)), 4) : (highByte & 0xfc) === 0xd8 ? 4 : 2;
    const character = foldCharacter(folding, text + index, length);
    // Bytes that do not fold may not be valid text, and then the next unit may start a character.
    const isPair = kind === layout.FOLD_UTF8 && length === 2 && (word & 0xc000) === 0x8000;
    if (!isPair && (character ^ word) << (32 - 8 * length) === 0)
      length = kind === layout.FOLD_UTF8 ? 1 : 2;
    if (length & 1) store<u8>(folded + index + length - 1, character >> (8 * length - 8));
    if (length > 1) store<u16>(folded + index, character);
    if (length === 4) store<u32>(folded + index, character);
    index += length;
  }
  return index;
}
