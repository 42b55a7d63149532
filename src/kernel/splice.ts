// Puts replacements in place of a batch of matches in bytes.

import type { Matches } from '../finder/matches.js';
import { copyBytes, viewRange } from '../input/bytes.js';
import type { EngineChoice } from '../types.js';
import * as layout from './layout.js';
import { workspaceFor } from './memory.js';
import type { Workspace } from './workspace.js';

/** For fewer matches, or for matches further apart, a copy for each costs less than the kernel's two. */
const MIN_MATCHES_FOR_KERNEL = 6;
const MAX_SPACING_FOR_KERNEL = 2048;
/** The two copies for a match take TypeScript as long as a loop over this many bytes. */
const COPY_COST = 128;

/** The matches from `first` on in the text from `start` to `end`. The last may reach past that. */
export interface Splice<Piece> {
  readonly start: number;
  /** At most a `STRETCH` after `start`, unless there is no match. */
  readonly end: number;
  readonly matches: Matches;
  readonly first: number;
  /** At most `SPLICE_CAPACITY`. */
  readonly count: number;
  /** One for each match, or one for all. */
  readonly inserts: readonly Piece[];
  /** The total length of what is put in, and of the result. */
  readonly inserted: number;
  readonly length: number;
}

/** Writes the result to `target` from `at` on, and gives `target`. `origin` is the offset of the first byte of `text`. */
export function spliceBytes(
  engine: EngineChoice,
  text: Uint8Array,
  origin: number,
  splice: Splice<Uint8Array>,
  target: Uint8Array,
  at: number,
): Uint8Array {
  const { start, end, count, inserted } = splice;
  const suitsKernel =
    count >= MIN_MATCHES_FOR_KERNEL &&
    end - start <= MAX_SPACING_FOR_KERNEL * count &&
    inserted <= layout.MAX_INSERTED;
  const workspace = suitsKernel
    ? workspaceFor(engine, text, end - start + COPY_COST * count)
    : undefined;
  if (workspace) target.set(spliceInKernel(workspace, text, origin, splice), at);
  else spliceInTypeScript(text, origin, splice, target, at);
  return target;
}

function spliceInTypeScript(
  text: Uint8Array,
  origin: number,
  { start, end, matches, first, count, inserts }: Splice<Uint8Array>,
  target: Uint8Array,
  at: number,
): void {
  let from = start;
  let filled = at;
  for (let place = 0; place < count; place++) {
    const insert = inserts[inserts.length > 1 ? place : 0];
    const offset = matches.offsetAt(first + place);
    filled = copyBytes(text, from - origin, offset - origin, target, filled);
    filled = copyBytes(insert, 0, insert.length, target, filled);
    from = matches.endAt(first + place);
  }
  if (from < end) copyBytes(text, from - origin, end - origin, target, filled);
}

/** The result is valid until the kernel is used again. */
function spliceInKernel(
  workspace: Workspace,
  text: Uint8Array,
  origin: number,
  { start, end, matches, first, count, inserts, length }: Splice<Uint8Array>,
): Uint8Array {
  const { reals, fields, scratchBytes } = workspace;
  reals.set(matches.offsets.subarray(first, first + count), layout.SPLICE_OFFSETS >> 3);
  if (!matches.isUniform)
    reals.set(matches.lengths.subarray(first, first + count), layout.SPLICE_LENGTHS >> 3);
  for (let place = 0, at = layout.INSERTS; place < inserts.length; place++) {
    at = copyBytes(inserts[place], 0, inserts[place].length, scratchBytes, at);
    fields[(layout.INSERT_LENGTHS >> 2) + place] = inserts[place].length;
  }
  workspace.kernel.splice(
    workspace.scratch,
    workspace.place(text, start - origin, end - origin),
    end - start,
    start,
    count,
    matches.isUniform ? matches.uniformLength : -1,
    inserts.length === 1 ? inserts[0].length : -1,
  );
  return viewRange(scratchBytes, layout.SPLICED, layout.SPLICED + length);
}
