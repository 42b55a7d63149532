// The route through the kernel for one needle: gives it the needle, and the text a slice at a time.

import type { Matches } from '../finder/matches.js';
import { type Route, sliceShifts } from '../finder/routes.js';
import { copyBytes, type Text } from '../input/bytes.js';
import { max, min } from '../input/numbers.js';
import * as layout from '../kernel/layout.js';
import { isResident, loadKernel, residentWorkspace, sharedWorkspace } from '../kernel/memory.js';
import {
  type Callbacks,
  COPY_ALIGNMENT,
  callFlags,
  foldTableSize,
  type Workspace,
  writeFoldTable,
} from '../kernel/workspace.js';
import { inTypeScript } from './in-typescript.js';
import type { Pattern } from './pattern.js';

/** Copying less than this takes no longer than writing the needle beside an allocated array. */
const MIN_SHIFTS_IN_PLACE = 2048;
/** A sample costs as much as searching this many bytes, so it waits until they are at hand. */
const BYTES_BEFORE_SAMPLE = 16 * 1024;
/** Files change character along their length. At this interval a sample costs under 1%. */
const MAX_SAMPLE_INTERVAL = 8 * 1024 * 1024;
/** The first sample is small, and larger ones follow as the search proves long. */
const SAMPLE_INTERVAL_GROWTH = 8;
const SEARCHED_PER_SAMPLED_BYTE = 256;
const MIN_SHIFTS_TO_SAMPLE = 256;
/** A text of this many shifts makes a fair sample, however long the last one was. */
const AMPLE_SHIFTS = 768;
const MIN_SAMPLE_SIZE = 512;
const MAX_SAMPLE_SIZE = 4096;

export const inKernel: Route<Pattern> = (pattern, text, shift, lastShift, matches, end) => {
  const { length } = pattern.bytes;
  const workspace = loadNeedle(pattern, text, lastShift - shift, matches);
  if (workspace === undefined) return inTypeScript(pattern, text, shift, lastShift, matches, end);
  // The first sample may show a faster route for the rest.
  const most = pattern.probes
    ? sliceShifts(length, pattern.unitSize)
    : 2 * max(BYTES_BEFORE_SAMPLE, length);
  const shifts = min(lastShift - shift, most);
  const address = workspace.place(text, shift, shift + shifts + length);
  if (isSampleDue(pattern, shifts)) takeSample(workspace, pattern, address, shifts);

  const { fields, kernel, scratch } = workspace;
  const { count } = matches;
  const limit = workspace.begin(CALLBACKS, shift, matches);
  const flags = callFlags(matches) | needleFlags(pattern, matches);
  workspace.finish(kernel.search(scratch, address, shifts, flags, limit));
  if (matches.count > count) matches.noteLast(shift + fields[layout.LAST_MATCH], length);
  matches.work += shifts + length;
  pattern.isSparse = fields[layout.IS_SPARSE] !== 0;
  pattern.credit.pass(shifts);
  return shift + shifts + pattern.unitSize;
};

/**
 * The first match of a short and exact needle, tried only as far as one is expected. Without one it
 * gives `~shift` for the next shift to try, and does so at once when a sample is due.
 */
export function findNearInKernel(pattern: Pattern, text: Uint8Array, from: number): number {
  const shared = loadKernel();
  const { length } = pattern.bytes;
  const shifts = min(pattern.firstShifts, text.length - length - from);
  if (shared === undefined || isSampleDue(pattern, shifts)) return ~from;
  if (shared.loaded !== pattern) writeNeedle(shared, pattern);
  const address = shared.place(text, from, from + shifts + length);
  const found = shared.kernel.searchNear(shared.scratch, address, shifts);
  pattern.searched += shifts;
  pattern.credit.pass(shifts);
  return found >= 0 ? from + found : ~(from + shifts + 1);
}

/** A workspace with the needle in it, unless the kernel or its memory is refused. */
function loadNeedle(
  pattern: Pattern,
  text: Text,
  shifts: number,
  matches: Matches,
): Workspace | undefined {
  const mayBeInPlace = shifts >= MIN_SHIFTS_IN_PLACE && isResident(text);
  const shared = loadKernel();
  if (shared?.loaded === pattern && !mayBeInPlace) return shared;
  const { length } = pattern.bytes;
  const size = foldingAddress(pattern) + foldTableSize(pattern.folding);
  const workspace =
    (mayBeInPlace ? residentWorkspace(text, size) : undefined) ??
    sharedWorkspace(COPY_ALIGNMENT + sliceShifts(length, pattern.unitSize) + length, size, 0);
  if (workspace) writeNeedle(workspace, pattern);
  matches.work += length;
  return workspace;
}

const CALLBACKS: Callbacks = {
  takeBatch({ batch, loaded }: Workspace, count: number, matches: Matches): void {
    matches.addBatch(count, batch, (loaded as Pattern).bytes.length >> matches.unitShift);
  },

  loadShiftTables({ fields, loaded }: Workspace, matches: Matches): void {
    const pattern = loaded as Pattern;
    const { badCharacter, goodSuffix } = pattern.shiftTables();
    fields.set(badCharacter, layout.BAD_CHARACTER >> 2);
    fields.set(goodSuffix, goodSuffixAddress(pattern) >> 2);
    fields[layout.GOOD_SUFFIX] = goodSuffixAddress(pattern);
    fields[layout.HAS_SHIFT_TABLES] = 1;
    matches.work += goodSuffix.length;
  },
};

function needleFlags(pattern: Pattern, { request: { overlapping } }: Matches): number {
  if (pattern.folding?.ignoredBitsDecide === false) return 0;
  const probesDecide =
    pattern.bytes.length === probeCount(pattern) && (overlapping || !pattern.canOverlap());
  const loop = probesDecide ? layout.PROBES_DECIDE : pattern.wildBits ? layout.MASKED : 0;
  return layout.IGNORED_BITS_DECIDE | loop;
}

function writeNeedle(workspace: Workspace, pattern: Pattern): void {
  const { fields, scratchBytes } = workspace;
  const { bytes, folding, probes } = pattern;
  const { length } = bytes;
  workspace.loaded = pattern;
  fields[layout.NEEDLE_LENGTH] = length;
  fields[layout.UNIT_SIZE] = pattern.unitSize;
  fields[layout.HAS_SHIFT_TABLES] = 0;
  fields[layout.IS_SPARSE] = pattern.isSparse ? 1 : 0;
  copyBytes(bytes, 0, length, scratchBytes, layout.NEEDLE);

  const count = probeCount(pattern);
  fields[layout.PROBE_COUNT] = count;
  for (let probe = 0; probe < count; probe++)
    fields[layout.PROBE_POSITIONS + probe] = probes?.[probe] ?? spreadProbe(probe, count, length);

  fields[layout.FOLDING] = folding ? foldingAddress(pattern) : 0;
  if (folding === undefined) return;
  fields[layout.IGNORED_BITS] = layout.NEEDLE + length;
  scratchBytes.set(folding.ignoredBits, layout.NEEDLE + length);
  writeFoldTable(folding, fields, foldingAddress(pattern));
}

function probeCount({ probes, bytes }: Pattern): number {
  return probes?.length ?? min(bytes.length, layout.MAX_PROBES);
}

/** Before the text is known: from both ends inward, since distant bytes depend least on each other. */
function spreadProbe(probe: number, count: number, length: number): number {
  const inward = (probe >> 1) * ((length / count) | 0);
  return probe & 1 ? length - 1 - inward : inward;
}

/** A short text between long ones, such as the seam of two chunks, would make a poorer sample than the last. */
function isSampleDue({ searched, nextSampleAt, sampledFrom }: Pattern, shifts: number): boolean {
  if (searched + shifts < nextSampleAt + BYTES_BEFORE_SAMPLE) return false;
  return shifts >= max(min(sampledFrom >> 1, AMPLE_SHIFTS), MIN_SHIFTS_TO_SAMPLE);
}

function takeSample(workspace: Workspace, pattern: Pattern, address: number, shifts: number): void {
  const { fields, kernel, scratch } = workspace;
  const seen = pattern.searched + shifts;
  const size = min(max(seen / SEARCHED_PER_SAMPLED_BYTE, MIN_SAMPLE_SIZE), MAX_SAMPLE_SIZE);
  kernel.sample(scratch, address, shifts, size & -MIN_SAMPLE_SIZE);
  const probes: number[] = [];
  for (let probe = 0; probe < fields[layout.PROBE_COUNT]; probe++)
    probes.push(fields[layout.PROBE_POSITIONS + probe]);
  pattern.probes = probes;
  pattern.sampledFrom = shifts;
  pattern.rarestShare = min(fields[layout.RAREST_SHARE], 65535) / 65536;
  pattern.nextSampleAt = seen + min(seen * SAMPLE_INTERVAL_GROWTH, MAX_SAMPLE_INTERVAL);
}

function goodSuffixAddress({ bytes, folding }: Pattern): number {
  return (layout.NEEDLE + (folding ? 2 : 1) * bytes.length + layout.PADDING) & -4;
}

function foldingAddress(pattern: Pattern): number {
  return goodSuffixAddress(pattern) + 4 * (pattern.bytes.length + 1);
}
