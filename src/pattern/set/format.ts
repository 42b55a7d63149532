// The shape of a set's tables. The kernel's compiler reads this file too, so it holds only integers.

/** Filters look at no more code units of a needle than this. */
export const MAX_PREFIX = 32;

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
