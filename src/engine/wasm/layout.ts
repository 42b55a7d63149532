// The memory layout that the kernel and the wrapper share. Both compilers read this file, so it
// holds only integer constants, whose type both infer.
//
//   | text | padding | fields | fixed regions | needle | good suffix | fold table | ... | sets |
//   0                ^ scratch

/** Raise this with any change here or to the kernel's signature: `useWasmModule` checks it. */
export const LAYOUT_VERSION = 2;

/** Vector loads run up to one block past the bytes that they test. */
export const PADDING = 256;
/** Eight probes leave one candidate in 65,536 shifts even on DNA. */
export const MAX_PROBES = 8;
/** Enough matches to make the call that drains them negligible, in half of a level 1 cache. */
export const BATCH_CAPACITY = 2048;
/** Shifts filtered at once. They are still in the level 2 cache when their candidates are checked. */
export const STRETCH = 128 * 1024;
/** The shifts of four vectors, which are the bits of one u64. */
export const BLOCK = 64;

// Fields, as indexes of 32-bit words from the start of the scratch area. The first two are f64s:
// a match at a shift has the offset `origin + scale * shift`.
export const ORIGIN = 0;
export const SCALE = 2;
export const NEEDLE_LENGTH = 4;
export const UNIT_SIZE = 5;
/** Where the needle's folding lies, or 0. Addresses in fields count from the scratch area. */
export const FOLDING = 6;
/** Where the bits lie in which the cases of each needle byte differ. */
export const LOOSE_BITS = 7;
export const GOOD_SUFFIX = 8;
/** The direction that the loaded shift tables serve, or 0 while there are none. */
export const TABLES_DIRECTION = 9;
export const PROBE_COUNT = 10;
export const PROBE_POSITIONS = 11;
// The kernel writes these.
export const WORK = PROBE_POSITIONS + MAX_PROBES;
/** The shift of the latest match. */
export const LAST_MATCH = WORK + 1;
/** In the latest sample: of 65,536 bytes, how many were the first probe's. */
export const RAREST_SHARE = LAST_MATCH + 1;
/** Whether most blocks of the latest stretch failed the first two probes. */
export const IS_SPARSE = RAREST_SHARE + 1;

// Regions, as byte offsets from the start of the scratch area.
export const BAD_CHARACTER = 128;
export const BYTE_COUNTS = BAD_CHARACTER + 256 * 4;
/** f64 offsets. A block's matches are all written before the check for room. */
export const BATCH = BYTE_COUNTS + 256 * 2;
/** A byte for each block of a stretch, set if the sieve has passed it. */
export const MARKS = BATCH + (BATCH_CAPACITY + BLOCK) * 8;
/** For each block of a stretch, a u64 with a bit for each shift that passes the probes. */
export const PASSED = MARKS + STRETCH / BLOCK + BLOCK;
/** A bit for each of those that is not 0. The others hold anything. */
export const SUMMARY = PASSED + STRETCH / 8;
export const NEEDLE = SUMMARY + STRETCH / BLOCK / 8;

// A folding, as byte offsets from its start: two i32s, the byte map and the hash table.
export const FOLD_KIND = 0;
export const FOLD_TABLE_BITS = 4;
export const BYTE_FOLDS = 8;
export const FOLD_TABLE = BYTE_FOLDS + 256;

// Flags of one call.
export const BACKWARD = 1;
export const OVERLAPPING = 2;
/** Every shift that passes the probes is a match to report. */
export const PROBES_DECIDE = 4;
/** The offsets are wanted, and not only their number. */
export const LISTING = 8;
/** Bytes that differ from the needle only in loose bits are a match. */
export const LOOSE_BITS_DECIDE = 16;

// Sets.

/** Code units filtered at once: with their marks and hits, they stay in the level 1 cache. */
export const SET_STRETCH = 8192;

// Working space, as byte offsets from the start of the scratch area. It takes a needle's place.
/** The shift at which the budget ran out, or -1; then the length of the latest match. */
export const GAVE_UP_AT = NEEDLE;
export const LAST_LENGTH = GAVE_UP_AT + 4;
/** For each match in the batch, its needle. */
export const BATCH_INDEXES = LAST_LENGTH + 12;
/** A bit for each unit of the stretch at which a match may start. */
export const CANDIDATES = BATCH_INDEXES + 4 * BATCH_CAPACITY;
/** The same for one filter, before they are confirmed. */
export const HITS = CANDIDATES + SET_STRETCH / 8 + 16;
/** One byte for each unit of UTF-16. */
export const NARROWED = HITS + SET_STRETCH / 8 + 32;
/** The window's text, folded only where it is checked. */
export const FOLDED = NARROWED + SET_STRETCH + PADDING;

// A set's header, as byte offsets of i32s. Addresses in it count from the header.
export const SET_UNIT_SIZE = 0;
export const SET_LOW_BYTE = 4;
export const SET_MAX_LENGTH = 8;
export const SET_FOLDING = 12;
export const SET_NODES = 16;
export const SET_KEYS = 20;
export const SET_BYTES = 24;
export const SET_STARTS = 28;
export const SET_FILTER_COUNT = 32;
export const SET_SHORTCUTS = 36;
export const SET_SHORTCUT_LENGTH = 40;
export const SET_SHORTCUT_SHIFT = 44;
/** For each first byte, the root's child or 0. */
export const SET_ROOT = 48;
export const SET_FILTERS = SET_ROOT + 256 * 4;

// A filter's record, as byte offsets of i32s. The names are those of `GroupFilter`.
export const FILTER_SIZE = 64;
export const FILTER_TABLE = 0;
/** 0 for a filter of nibbles, whose three places stand where the words do. */
export const FILTER_STRIDE = 4;
export const FILTER_FROM = 8;
export const FILTER_LOOSE_WORD = 12;
export const FILTER_MULTIPLIERS = 16;
export const FILTER_SHIFT = 24;
export const FILTER_WORDS = 28;
export const FILTER_WORD_MULTIPLIERS = 40;
export const FILTER_PREFIXES = 52;
export const FILTER_PREFIX_SHIFT = 56;
