// The shape of a set's tables. The kernel's compiler reads this file too, so it holds only integers.

/** Filters look at no more code units of a needle than this. */
export const MAX_PREFIX = 32;

// The kinds of filter.
export const NIBBLES = 0;
export const GROUPS = 1;
export const SHIFT_OR = 2;
/** Each is a bit of a byte: of the places of a group, or of the buckets of needles. */
export const FILTER_PLACES = 8;
export const BUCKET_BITS = 3;

/** A bucket is this many i32s, with these indexes. The first eight are the multipliers of its key. */
export const BUCKET_SIZE = 16;
/** In bytes. The key is the first 16 of this many, and the last 16. */
export const BUCKET_KEY_LENGTH = 8;
export const BUCKET_KEY_TAIL = 9;
/** A key's bit is its hash, shifted right by this, plus the next. */
export const BUCKET_SHIFT = 10;
export const BUCKET_FIRST_BIT = 11;
/** A slot has 2 to this power of those bits. */
export const SLOT_BITS = 4;
/** A slot with more needles is left to the trie. */
export const MAX_SLOT_SIZE = 8;

/** A record is this many i32s: a needle's first 16 bytes, and then these. */
export const RECORD_SIZE = 8;
export const RECORD_LENGTH = 4;
export const RECORD_NEEDLE = 5;
/** Where its bytes start. */
export const RECORD_START = 6;
/** A bit for each of the first 16 bytes that it has. */
export const RECORD_MASK = 7;

/** A node of the trie is this many i32s, with these indexes. */
export const NODE_SIZE = 5;
/** Where a needle starts whose first `depth` bytes lead to this node. */
export const NODE_START = 0;
export const NODE_DEPTH = 1;
/** The longest needle that ends here or above, or -1. */
export const NODE_LONGEST = 2;
/** The same for its parent. */
export const NODE_INHERITED = 4;
/** Its children are consecutive nodes: the first, shifted left by `COUNT_BITS`, and their number. */
export const NODE_CHILDREN = 3;
export const COUNT_BITS = 9;
export const COUNT_MASK = 511;
