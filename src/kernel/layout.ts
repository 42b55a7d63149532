// The memory layout that the kernel and the wrapper share. Both compilers read this file, so it
// holds only integer constants, whose type both infer.
//
//   | text | padding | fields | fixed regions | work area | needle | good suffix | fold table | ... | tables |
//   0                ^ scratch

/** Raise this with any change here or to the kernel's signature: `useWasmModule` checks it. */
export const LAYOUT_VERSION = 10;

/** Vector loads run up to one block past the bytes that they test. */
export const PADDING = 256;
/** Eight probes leave one candidate in 65,536 shifts even on DNA. */
export const MAX_PROBES = 8;
/** Enough matches to make the call that drains them negligible, in half of a level 1 cache. */
export const OUTBOX_CAPACITY = 2048;
/** Shifts filtered at once. They are still in the level 2 cache when their candidates are checked. */
export const STRETCH = 128 * 1024;
/** The text that the wrapper gives the kernel at once, unless a needle is longer than half of this. */
export const SLICE = STRETCH;
/**
 * The same where the text needs no copy and has few matches. In a new process, the wrapper takes as long over a step as the
 * kernel takes over a few slices. A longer one would not stay in the level 3 cache.
 */
export const LONG_SLICE = 16 * SLICE;
/** The shifts of four vectors, which are the bits of one u64. */
export const BLOCK = 64;
/** A field that holds a share counts it out of this many. */
export const WHOLE_SHARE = 65536;

// Fields, as indexes of 32-bit words from the start of the scratch area. The first two are f64s:
// a match at a shift has the offset `origin + scale * shift`.
export const ORIGIN = 0;
export const SCALE = 2;
export const NEEDLE_LENGTH = 4;
export const UNIT_SIZE = 5;
/** Where the needle's folding lies, or 0. Addresses in fields count from the scratch area. */
export const FOLDING = 6;
/** Where the bits lie in which the cases of each needle byte differ. */
export const IGNORED_BITS = 7;
/** Where the good-suffix table lies, or 0 until the shift tables are loaded. */
export const GOOD_SUFFIX = 8;
export const NEEDLE_FLAGS = 9;
export const PROBE_COUNT = 10;
export const PROBE_POSITIONS = 11;
// The kernel writes these.
export const WORK = PROBE_POSITIONS + MAX_PROBES;
/** The shift and the length of the latest match. */
export const LAST_MATCH = WORK + 1;
export const LAST_LENGTH = LAST_MATCH + 1;
/** How many sampled bytes the counts stand for. The wrapper sets it to 0 whenever it writes a needle. */
export const SAMPLED = LAST_LENGTH + 1;
/** The share of those that was the first probe's byte. */
export const RAREST_SHARE = SAMPLED + 1;
/** The share of the latest stretch's blocks that passed the first two probes. */
export const PASSED_SHARE = RAREST_SHARE + 1;
/** For a set: the shift at which the budget ran out, or -1. */
export const GAVE_UP_AT = PASSED_SHARE + 1;

// Regions, as byte offsets from the start of the scratch area.
export const BAD_CHARACTER = 128;
export const BYTE_COUNTS = BAD_CHARACTER + 256 * 4;
/** Where matches wait for the wrapper: f64 offsets. A block's matches are all written before the check for room. */
export const OUTBOX = BYTE_COUNTS + 256 * 2;
/** For a set, each match's length as an f64, and its needle. */
export const OUTBOX_LENGTHS = OUTBOX + (OUTBOX_CAPACITY + BLOCK) * 8;
export const OUTBOX_INDEXES = OUTBOX_LENGTHS + OUTBOX_CAPACITY * 8;
/** A u16 for each block of a stretch, which is not 0 if the sieve has passed it. */
export const MARKS = OUTBOX_INDEXES + OUTBOX_CAPACITY * 4;
/** For each block of a stretch, a u64 with a bit for each shift that passes the probes. */
export const PASSED = MARKS + (2 * STRETCH) / BLOCK;
/** A bit for each of those that is not 0. The others hold anything. */
export const SUMMARY = PASSED + STRETCH / 8;
/** Each routine, and a set's search, has this for the time of one call. Unused pages cost nothing. */
const WORK_AREA = SUMMARY + STRETCH / BLOCK / 8;
export const NEEDLE = WORK_AREA + 6 * STRETCH;

// Splicing: the matches as f64s, the replacements end to end with their i32 lengths, and the result.
export const SPLICE_CAPACITY = 8192;
export const MAX_INSERTED = STRETCH;
export const SPLICE_OFFSETS = WORK_AREA;
export const SPLICE_LENGTHS = SPLICE_OFFSETS + 8 * SPLICE_CAPACITY;
export const INSERT_LENGTHS = SPLICE_LENGTHS + 8 * SPLICE_CAPACITY;
export const INSERTS = INSERT_LENGTHS + 4 * SPLICE_CAPACITY;
export const SPLICED = INSERTS + MAX_INSERTED + PADDING;

// The line index, as i32s: how many lines end before each page, and the position after each line end.
/** About ten lines of text: listing them takes no longer than the call that asks for it. */
export const LINE_PAGE = 1024;
export const LINE_RANKS = WORK_AREA;
export const LINE_ENDS = LINE_RANKS + (4 * LONG_SLICE) / LINE_PAGE;

// Printing the lines of that index. The result is three i32s: the place of the next match, and the lines and bytes printed.
export const PRINT_RESULT = LINE_ENDS + 4 * STRETCH + PADDING;
/** What stands before each line. No path is longer. */
export const MAX_PRINT_LEAD = 4096;
export const PRINT_LEAD = PRINT_RESULT + 16;
/** The matches' offsets as i32s, and then one past the slice. */
export const MAX_PRINT_MATCHES = STRETCH / 4;
export const PRINT_MATCHES = PRINT_LEAD + MAX_PRINT_LEAD;
export const PRINT_CAPACITY = 64 * 1024;
export const PRINTED = PRINT_MATCHES + 4 * MAX_PRINT_MATCHES;

// Stripping accents. The result is four i32s: the bytes read and written, and the counts of changes and of final marks.
export const STRIP_SLICE = 32 * 1024;
export const STRIP_RESULT = WORK_AREA;
export const STRIP_CHANGES = STRIP_RESULT + 16;
export const STRIPPED = STRIP_CHANGES + 8 * STRIP_SLICE;

// A folding, as byte offsets from its start: two i32s, the byte map and the hash table.
export const FOLD_KIND = 0;
export const FOLD_TABLE_BITS = 4;
export const BYTE_FOLDS = 8;
export const FOLD_TABLE = BYTE_FOLDS + 256;

// Flags of one call.
export const OVERLAPPING = 1;
/** The offsets are wanted, and not only their number. */
export const LISTING = 2;
// Flags of a needle.
/** The probes test all of it, so each shift that passes them is a match. */
export const PROBES_DECIDE = 4;
/** Two such matches can share bytes. */
export const CAN_OVERLAP = 8;
/** Bytes that differ from the needle only in ignored bits are a match. */
export const IGNORED_BITS_DECIDE = 16;
/** The needle has wildcards. */
export const MASKED = 32;

// Sets.

/** Code units filtered at once: with their marks and candidates, they stay in the level 1 cache. */
export const SET_STRETCH = 4096;

// A set's use of the work area.
/** One byte for each unit of UTF-16. */
export const NARROWED = WORK_AREA;
/** What a filter gives: a bit or a byte for each unit. Shift-or writes a few bytes before it. */
export const SET_MARKS = NARROWED + SET_STRETCH + PADDING;
/** An i32 for each candidate, of which a unit has at most one in each of eight buckets. */
export const CANDIDATES = SET_MARKS + SET_STRETCH + PADDING;
/** For each of those, its slot of needles. */
export const KEY_SLOTS = CANDIDATES + 32 * SET_STRETCH + PADDING;
/** For shift-or, the address of each unit's entry in its table. It borrows `CANDIDATES` until those are listed. */
export const ENTRIES = CANDIDATES;
/** The slice's text, folded only where it is checked. It takes a needle's place. */
export const FOLDED = NEEDLE;

// Checking signatures, all as i32s: where each atom has hit, and which; and the keys of the matches.
/** The starts that are checked at once. Their hits lie up to a signature's length further on. */
export const ATOM_STRETCH = 16 * 1024;
export const HIT_POSITIONS = WORK_AREA;
export const HIT_ATOMS = HIT_POSITIONS + 8 * ATOM_STRETCH;
export const MAX_KEYS = 128 * 1024;
export const MATCH_KEYS = HIT_ATOMS + 8 * ATOM_STRETCH;

/** A check is this many i32s, with these indexes. */
export const CHECK_SIZE = 5;
/** The index of the next check, or 0. */
export const CHECK_NEXT = 0;
export const CHECK_SIGNATURE = 1;
export const CHECK_ATOM_AT = 2;
export const CHECK_LENGTH = 3;
/** Where the signature's rows start, in bytes. */
export const CHECK_ROWS = 4;

// A set's header, as byte offsets of i32s. Addresses in it count from the header.
export const SET_UNIT_SIZE = 0;
export const SET_LOW_BYTE = 4;
export const SET_MAX_LENGTH = 8;
export const SET_FOLDING = 12;
export const SET_NODES = 16;
export const SET_LABELS = 20;
export const SET_BYTES = 24;
export const SET_KEY_BITS = 28;
export const SET_SLOTS = 32;
export const SET_RECORDS = 36;
/** Not 0 if its folding changes only single bytes of ASCII. */
export const SET_FOLDS_ONLY_ASCII = 40;
// Its filter. The names are those of `Filter`.
export const FILTER_KIND = 44;
export const FILTER_TABLE = 48;
export const FILTER_PLACES_AT = 52;
export const FILTER_STRIDE = 64;
export const FILTER_IGNORED_WORD = 68;
export const FILTER_MULTIPLIERS = 72;
export const FILTER_SHIFT = 80;
export const SET_BUCKETS = 128;
/** For each first byte, the root's child or 0. */
export const SET_ROOT = SET_BUCKETS + 8 * 64;
export const SET_HEADER_SIZE = SET_ROOT + 256 * 4;

// The budget that keeps a search linear: a skip loop may run only while
// `work <= WORK_PER_SHIFT * progress + WORK_ALLOWANCE + 2 * m`. See docs/how-it-works.md.

/** Above the 3 comparisons a byte that plain Boyer–Moore can need, so it always repays a debt. */
export const WORK_PER_SHIFT = 4;
/** Keeps a few false candidates at the very start from switching the skip loop off. */
export const WORK_ALLOWANCE = 256;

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
/** The key's length in bytes. Its first 16 are hashed, and its last 16, which start at `BUCKET_KEY_TAIL`. */
export const BUCKET_KEY_LENGTH = 8;
export const BUCKET_KEY_TAIL = 9;
/** A key's bit is `(hash >>> BUCKET_SHIFT) + BUCKET_FIRST_BIT`. */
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
export const NODE_SIZE = 4;
/** Where a needle starts whose first `depth` bytes lead to this node. */
export const NODE_START = 0;
export const NODE_DEPTH = 1;
/** The longest needle that ends here or above, or -1. */
export const NODE_LONGEST = 2;
/** Its children are consecutive nodes: the first, shifted left by `COUNT_BITS`, and their number. */
export const NODE_CHILDREN = 3;
export const COUNT_BITS = 9;
export const COUNT_MASK = 511;
