// The memory layout that the kernel and the wrapper share. Both compilers read this file, so it
// holds only integer constants, whose type both infer.
//
//   | text | padding | fields | bad character | outbox | good suffix | needle | the layers' regions |
//   0                ^ the scratch area

/** Raise this with any change here or to the kernel's signature: `useWasmModule` checks it. */
export const LAYOUT_VERSION = 11;

/** Vector loads run up to one block past the bytes that they test. */
export const PADDING = 256;
/** The shifts of four vectors, which are the bits of one u64. */
export const BLOCK = 64;
/** Eight probes leave one candidate in 65,536 shifts even on DNA. */
export const MAX_PROBES = 8;
/** The shifts that the kernel gets at once. Their copy is still in the level 2 cache when it is searched. */
export const SLICE = 128 * 1024;
/** A longer needle skips nearly all of the text, so TypeScript serves it well, and the memory need not grow. */
export const MAX_KERNEL_NEEDLE = SLICE / 2;
/** Enough matches to make the call that drains them negligible, in half of a level 1 cache. */
export const OUTBOX_CAPACITY = 2048;

// Fields, as indexes of 32-bit words from the start of the scratch area.
/** The positions in the needle that the skip loop tests. */
export const PROBES = 0;
/** The bytes that the latest call compared, and the shift of its last match. */
export const WORK = PROBES + MAX_PROBES;
export const LAST_MATCH = WORK + 1;

// Regions, as byte offsets from the start of the scratch area.
export const BAD_CHARACTER = 64;
/** Where matches wait for the wrapper: f64 offsets. A block's matches are all written before the check for room. */
export const OUTBOX = BAD_CHARACTER + 256 * 4;
export const GOOD_SUFFIX = OUTBOX + (OUTBOX_CAPACITY + 2 * BLOCK) * 8;
export const NEEDLE = GOOD_SUFFIX + 4 * MAX_KERNEL_NEEDLE + PADDING;

// Flags of one call.
export const OVERLAPPING = 1;
/** The offsets are wanted, and not only their number. */
export const LISTING = 2;
/** Offsets count pairs of bytes. */
export const HALVES_OFFSETS = 4;
/** Only a match at an even shift counts. */
export const EVEN_SHIFTS = 8;
/** The wrapper has written the probes. */
export const HAS_PROBES = 16;
/** The kernel is to choose them by a sample of this text. */
export const SAMPLES = 32;

// The budget that keeps a search linear: a skip loop may run only while
// `work <= WORK_PER_SHIFT * progress + WORK_ALLOWANCE + 2 * m`. See docs/how-it-works.md.

/** Above the 3 comparisons a byte that plain Boyer–Moore can need, so it always repays a debt. */
export const WORK_PER_SHIFT = 4;
/** Keeps a few false candidates at the very start from switching the skip loop off. */
export const WORK_ALLOWANCE = 256;
/** Building the shift tables costs more than this many comparisons, so most searches go without. */
export const WORK_WITHOUT_TABLES = 4096;

/** 2^32 over the golden ratio, as an int32: it spreads neighbouring keys evenly over a table. */
export const HASH_MULTIPLIER = -1640531535;

// ---- The core ends here. The rest is for the layers' parts of the kernel. ----

// More fields, for a set: the address of its tables, the length of the latest match, and the shift at which the budget
// ran out, or -1.
export const SET_ADDRESS = LAST_MATCH + 1;
export const LAST_LENGTH = SET_ADDRESS + 1;
export const GAVE_UP_AT = LAST_LENGTH + 1;
/** For a set, each match's length as an f64, and its needle. No call of the core's runs meanwhile. */
export const OUTBOX_LENGTHS = GOOD_SUFFIX;
export const OUTBOX_INDEXES = OUTBOX_LENGTHS + OUTBOX_CAPACITY * 8;
/** Each routine, and a set's search, has this for the time of one call. Unused pages cost nothing. */
const WORK_AREA = OUTBOX_INDEXES + OUTBOX_CAPACITY * 4;
/** A set's folded text starts here, and may need more room than a scratch area has at first. */
export const FOLDED = WORK_AREA + 6 * SLICE;
export const SCRATCH_SIZE = 16 * 65536;

// A needle that ignores case or has wildcards. The bits to ignore follow it, a byte for each of its own.
export const FOLDING = NEEDLE + 2 * MAX_KERNEL_NEEDLE + PADDING;
/** Two more flags. Bytes that differ from the needle only in ignored bits are a match; it has wildcards. */
export const IGNORED_BITS_DECIDE = 64;
export const MASKED = 128;

/**
 * The most text for one step of a search where it needs no copy and has few matches. In a new process, the wrapper takes as
 * long over a step as the kernel takes over a few slices. A longer one would not stay in the level 3 cache.
 */
export const LONG_SLICE = 16 * SLICE;

// Splicing: the matches as f64s, the replacements end to end with their i32 lengths, and the result.
export const SPLICE_CAPACITY = 8192;
export const MAX_INSERTED = SLICE;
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
export const PRINT_RESULT = LINE_ENDS + 4 * SLICE + PADDING;
/** What stands before each line. No path is longer. */
export const MAX_PRINT_LEAD = 4096;
export const PRINT_LEAD = PRINT_RESULT + 16;
/** The matches' offsets as i32s, and then one past the slice. */
export const MAX_PRINT_MATCHES = SLICE / 4;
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

/** Every letter of the needle that has a case is a single byte. */
export const FOLD_BYTES = 1;
export const FOLD_UTF8 = 2;
export const FOLD_UTF16LE = 3;
export const FOLD_UTF16BE = 4;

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
