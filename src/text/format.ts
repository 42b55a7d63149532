// How a folding is laid out for the engines. The kernel's compiler reads this file too, so it
// holds only integer constants.

/** Every letter of the needle that has a case is a single byte. */
export const FOLD_BYTES = 1;
export const FOLD_UTF8 = 2;
export const FOLD_UTF16LE = 3;
export const FOLD_UTF16BE = 4;

/** 2^32 over the golden ratio, as an int32: it spreads neighbouring keys evenly over a table. */
export const HASH_MULTIPLIER = -1640531535;

/** What the table of accents maps a combining mark to. No character packs to this. */
export const COMBINING_MARK = -1;
/** A mark that follows this many others is an ordinary character, so a match's length is bounded. */
export const MAX_MARKS = 30;
