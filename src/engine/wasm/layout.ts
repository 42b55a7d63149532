// The memory layout that the kernel and the wrapper share. Both compilers read this file, so it
// holds only integer constants, whose type both infer.
//
//   | haystack bytes | padding | fields | fixed tables | needle | padding | good suffix | fold table |
//   0                          ^ scratch

/** Raise this with any change here or to the kernel's signature: `useWasmModule` checks it. */
export const LAYOUT_VERSION = 1;

/** Vector loads run up to one block past the bytes that they test. */
export const PADDING = 256;
/** Eight probes leave one candidate in 65,536 shifts even on DNA. */
export const MAX_PROBES = 8;
/** Enough matches to make the call that drains them negligible, in a third of a level 1 cache. */
export const BATCH_CAPACITY = 4096;
/** Enough groups of 64 shifts to make a restart of the skip loop negligible. */
export const QUEUE_CAPACITY = 128;
/** Blocks of 64 shifts sieved at once: 128 KiB, which is still in the cache when they are tested. */
export const MAX_SIEVE_BLOCKS = 2048;
/** A queue entry: the first of 64 shifts as an i32, padding, and a u64 with a bit for each. */
export const QUEUE_ENTRY_SIZE = 16;

// Fields that the wrapper writes, as indexes of 32-bit words from the start of the scratch area.
export const NEEDLE_LENGTH = 0;
export const UNIT_SIZE = 1;
export const FOLD_KIND = 2;
export const FOLD_TABLE_OFFSET = 3;
export const FOLD_TABLE_BITS = 4;
export const GOOD_SUFFIX_OFFSET = 5;
/** The direction that the loaded shift tables serve, or 0 while there are none. */
export const TABLES_DIRECTION = 6;
export const PROBE_COUNT = 7;
export const PROBE_POSITIONS = 8;
export const PROBE_LOOSE_BITS = PROBE_POSITIONS + MAX_PROBES;

// Fields that the kernel writes.
export const WORK = PROBE_LOOSE_BITS + MAX_PROBES;
export const MISSES = WORK + 1;
export const LAST_MISMATCH = MISSES + 1;

// Regions, as byte offsets from the start of the scratch area.
export const PROBE_VECTORS = 128;
/** For each probe: its byte in every lane, then its loose bits in every lane. */
export const PROBE_VECTORS_SIZE = 32;
export const BYTE_FOLDS = PROBE_VECTORS + MAX_PROBES * PROBE_VECTORS_SIZE;
export const BAD_CHARACTER = BYTE_FOLDS + 256;
export const QUEUE = BAD_CHARACTER + 256 * 4;
/** A byte for each sieved block, an end mark, and room for a vector load of it. */
export const MARKS = QUEUE + QUEUE_CAPACITY * QUEUE_ENTRY_SIZE;
export const BATCH = MARKS + MAX_SIEVE_BLOCKS + 16;
/** A queue entry's matches are all written before the check for room. */
export const NEEDLE = BATCH + (BATCH_CAPACITY + 64) * 4;

// Flags of one call.
export const BACKWARD = 1;
export const OVERLAPPING = 2;
/** Every shift that passes the probes is a match to report. */
export const PROBES_DECIDE = 4;
