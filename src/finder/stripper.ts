// Takes the accents out of a slice of text.

import { viewRange } from '../core/bytes.js';
import * as layout from '../core/layout.js';
import { min } from '../core/numbers.js';
import type { Workspace } from '../core/workspace.js';
import { cached } from '../input/cache.js';
import type { Text } from '../input/text.js';
import { loaderOf } from '../kernel/parts.js';
import { placeText } from '../kernel/placing.js';
import { STRIP_PART } from '../kernel/strip-part.generated.js';
import { loadTables, type Tables } from '../kernel/tables.js';
import { leadingOnes, MAX_CHARACTER, readerOf } from '../text/characters.js';
import { foldTableSize, writeFoldTable } from '../text/fold-table.js';
import { type FoldMap, packCharacter } from '../text/folding.js';
import type { EngineChoice } from '../types.js';

/** On fewer bytes, a loop is done before the kernel is called. */
const MIN_BYTES_FOR_KERNEL = 32;

/** The export of assembly/strip.ts. */
interface StripKernel {
  strip(
    scratch: number,
    table: number,
    text: number,
    size: number,
    room: number,
    marks: number,
  ): void;
}

const stripKernel = /* @__PURE__ */ loaderOf<StripKernel>(STRIP_PART);

/** Its arrays are valid until anything else is searched or stripped. */
interface Stripped {
  readonly bytes: Uint8Array;
  /** How many bytes of the text they stand for. */
  readonly read: number;
  /** After each character whose length has changed: the position in `bytes`, then in the text. */
  readonly changes: Int32Array;
}

/** Where the result goes if the kernel is not used. */
let output: { bytes: Uint8Array; changes: Int32Array } | undefined;
const tablesByMap = new Map<FoldMap, Tables>();

/** Goes through one text, in order. */
export class Stripper {
  /** How many combining marks came just before the next character. */
  private marks: number = 0;

  constructor(
    private readonly table: FoldMap,
    private readonly engine: EngineChoice,
  ) {}

  /** Takes the characters that start from the byte `start` up to `stop`, at most `STRIP_SLICE` on, and end by `end`. */
  strip(text: Text, start: number, stop: number, end: number): Stripped {
    const size = stop - start;
    const room = min(end - start, size + MAX_CHARACTER);
    const usesKernel = size >= MIN_BYTES_FOR_KERNEL && this.engine !== 'js';
    const tables = cached(tablesByMap, this.table, tablesOf);
    const workspace = usesKernel ? loadTables(tables) : undefined;
    const kernel = workspace && stripKernel(workspace);
    if (!workspace || !kernel) return this.inTypeScript(text, start, size, room);

    const { scratch, fields, scratchBytes } = workspace;
    const at = placeText(workspace, text, start, start + room);
    kernel.strip(scratch, scratch + tables.address, at, size, room, this.marks);
    const result = layout.STRIP_RESULT >> 2;
    const changes = layout.STRIP_CHANGES >> 2;
    this.marks = fields[result + 3];
    return {
      read: fields[result],
      bytes: viewRange(scratchBytes, layout.STRIPPED, layout.STRIPPED + fields[result + 1]),
      changes: fields.subarray(changes, changes + 2 * fields[result + 2]),
    };
  }

  private inTypeScript(text: Text, start: number, size: number, room: number): Stripped {
    const { kind, characterFolds } = this.table;
    const { bytes, changes } = (output ??= {
      bytes: new Uint8Array(layout.STRIP_SLICE + MAX_CHARACTER),
      changes: new Int32Array(2 * layout.STRIP_SLICE),
    });
    const byteAt = readerOf(text);
    const unitSize = kind === layout.FOLD_BYTES || kind === layout.FOLD_UTF8 ? 1 : 2;
    let [read, written, changed, marks] = [0, 0, 0, this.marks];
    while (read < size) {
      const first = byteAt(start + read);
      if (unitSize === 1 && first < 0x80) {
        bytes[written++] = first;
        read++;
        marks = 0;
        continue;
      }
      let length = kind === layout.FOLD_UTF8 ? min(leadingOnes(first), MAX_CHARACTER) : 1;
      if (unitSize === 2)
        length =
          ((kind === layout.FOLD_UTF16LE ? byteAt(start + read + 1) : first) & 0xfc) === 0xd8
            ? 4
            : 2;
      length = min(length, room - read);
      const character = packCharacter(byteAt, start + read, length);
      let base = characterFolds.get(character);
      marks = base === layout.COMBINING_MARK ? min(marks + 1, layout.MAX_MARKS + 1) : 0;
      let baseLength = length;
      // Bytes that do not change may not be valid text, and then the next unit may start a character.
      if (base === undefined) baseLength = length = min(unitSize, length);
      else if (base === layout.COMBINING_MARK) baseLength = marks > layout.MAX_MARKS ? length : 0;
      else if (kind === layout.FOLD_UTF8) baseLength = (39 - Math.clz32(base)) >> 3;
      if (base === undefined || base === layout.COMBINING_MARK) base = character;
      for (let index = 0; index < baseLength; index++) bytes[written++] = base >> (8 * index);
      read += length;
      if (baseLength === length) continue;
      changes[changed++] = written;
      changes[changed++] = read;
    }
    this.marks = marks;
    return { read, bytes: bytes.subarray(0, written), changes: changes.subarray(0, changed) };
  }
}

function tablesOf(map: FoldMap): Tables {
  return {
    size: foldTableSize(map),
    textSize: 0,
    workSize: 0,
    address: 0,
    arena: undefined,
    write: ({ fields }: Workspace, at: number): void => writeFoldTable(map, fields, at),
  };
}
