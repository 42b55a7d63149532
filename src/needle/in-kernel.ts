// The route through the kernel for one needle: gives it the needle, and the text a slice at a time.

import type { Matches } from '../finder/matches.js';
import { type Route, sliceShifts } from '../finder/routes.js';
import { copyBytes, type Text } from '../input/bytes.js';
import { max, min } from '../input/numbers.js';
import { foldTableSize, writeFoldTable } from '../kernel/fold-table.js';
import * as layout from '../kernel/layout.js';
import { isResident, loadKernel, residentWorkspace, sharedWorkspace } from '../kernel/memory.js';
import { COPY_ALIGNMENT, type Sought, type Workspace } from '../kernel/workspace.js';
import { inTypeScript } from './in-typescript.js';
import type { NearRoute, Pattern } from './pattern.js';

/** Copying less than this takes no longer than writing the needle beside an allocated array. */
const MIN_SHIFTS_IN_PLACE = 2048;
/** A sample costs as much as searching this many bytes, so it waits until they are at hand. */
const BYTES_BEFORE_SAMPLE = 16 * 1024;
/** Files change character along their length. At this interval a sample costs under 1%. */
const MAX_SAMPLE_INTERVAL = 8 * 1024 * 1024;
/** The first sample is small, and larger ones follow as the search proves long. */
const SAMPLE_INTERVAL_GROWTH = 8;
const SEARCHED_PER_SAMPLED_BYTE = 256;
/** A shorter text, such as the seam of two chunks, says too little about the rest to be sampled. */
const MIN_SAMPLE_SIZE = 512;
const MAX_SAMPLE_SIZE = 4096;

export const inKernel: Route<Pattern> = (pattern, text, shift, lastShift, matches, end) => {
  const length = pattern.maxLength;
  const workspace = loadNeedle(pattern, text, lastShift - shift, matches);
  if (workspace === undefined) return inTypeScript(pattern, text, shift, lastShift, matches, end);
  // The first sample may show a faster route for the rest, so the slice before it is short.
  const most =
    pattern.nextSampleAt > 0
      ? sliceShifts(
          length,
          pattern.unitSize,
          workspace.copiesText ? layout.SLICE : layout.LONG_SLICE,
        )
      : 2 * max(BYTES_BEFORE_SAMPLE, length);
  const shifts = min(lastShift - shift, most);
  const address = workspace.place(text, shift, shift + shifts + length, matches.sharedCopy);
  if (isSampleDue(pattern, shifts)) takeSample(workspace, pattern, address, shifts);
  workspace.search(pattern, 0, address, shifts + length, shifts, shift, matches);
  pattern.passedShare = workspace.fields[layout.PASSED_SHARE];
  pattern.fragmentCredit.pass(shifts);
  pattern.groupCredit.pass(shifts);
  return shift + shifts + pattern.unitSize;
};

/** It tries only as far as a match is expected, and leaves a text that is due for a sample to `inKernel`. */
export const nearInKernel: NearRoute = (pattern, text, from) => {
  const shared = loadKernel();
  const length = pattern.maxLength;
  const shifts = min(pattern.firstShifts, text.length - length - from);
  if (shared === undefined || isSampleDue(pattern, shifts)) return ~from;
  if (shared.loaded !== pattern.id) writeNeedle(shared, pattern);
  const address = shared.place(text, from, from + shifts + length);
  const found = shared.kernel.searchNear(shared.scratch, address, shifts);
  pattern.searched += shifts;
  pattern.fragmentCredit.pass(shifts);
  return found >= 0 ? from + found : ~(from + shifts + 1);
};

/** A workspace with the needle in it, unless the kernel or its memory is refused. */
function loadNeedle(
  pattern: Pattern,
  text: Text,
  shifts: number,
  matches: Matches,
): Workspace | undefined {
  const mayBeInPlace = shifts >= MIN_SHIFTS_IN_PLACE && isResident(text);
  const shared = loadKernel();
  // The owner of an allocated array can overwrite what lies beside it, so neither a needle nor its samples are kept there.
  if (shared?.loaded === pattern.id && !mayBeInPlace) return shared;
  const length = pattern.maxLength;
  const size = foldingAddress(pattern) + foldTableSize(pattern.folding);
  const workspace =
    (mayBeInPlace ? residentWorkspace(text, size) : undefined) ??
    sharedWorkspace(
      pattern,
      COPY_ALIGNMENT + sliceShifts(length, pattern.unitSize) + length,
      size,
      0,
    );
  if (workspace) writeNeedle(workspace, pattern);
  matches.work += length;
  return workspace;
}

function writeNeedle(workspace: Workspace, pattern: Pattern): void {
  const { fields, scratchBytes } = workspace;
  const { bytes, folding, maxLength: length } = pattern;
  const probes = (pattern.probes ??= spreadProbes(length));
  // The call may be cut off at any point, and must not leave half a needle for the next.
  workspace.loaded = 0;
  workspace.loadShiftTables = writeShiftTables;
  fields[layout.NEEDLE_LENGTH] = length;
  fields[layout.NEEDLE_FLAGS] = flagsOf(pattern, probes.length);
  fields[layout.UNIT_SIZE] = pattern.unitSize;
  fields[layout.GOOD_SUFFIX] = 0;
  fields[layout.SAMPLED] = 0;
  fields[layout.PASSED_SHARE] = pattern.passedShare;
  fields[layout.PROBE_COUNT] = probes.length;
  for (let probe = 0; probe < probes.length; probe++)
    fields[layout.PROBE_POSITIONS + probe] = probes[probe];
  copyBytes(bytes, 0, length, scratchBytes, layout.NEEDLE);

  fields[layout.FOLDING] = folding ? foldingAddress(pattern) : 0;
  if (folding !== undefined) {
    fields[layout.IGNORED_BITS] = layout.NEEDLE + length;
    scratchBytes.set(folding.ignoredBits, layout.NEEDLE + length);
    writeFoldTable(folding, fields, foldingAddress(pattern));
  }
  workspace.loaded = pattern.id;
}

function flagsOf(pattern: Pattern, probeCount: number): number {
  if (pattern.folding?.ignoredBitsDecide === false) return 0;
  const flags = layout.IGNORED_BITS_DECIDE | (pattern.isMasked ? layout.MASKED : 0);
  if (probeCount < pattern.maxLength) return flags;
  return flags | layout.PROBES_DECIDE | (pattern.canOverlap() ? layout.CAN_OVERLAP : 0);
}

function writeShiftTables({ fields }: Workspace, sought: Sought): number {
  const pattern = sought as Pattern;
  const { badCharacter, goodSuffix } = pattern.shiftTables();
  fields.set(badCharacter, layout.BAD_CHARACTER >> 2);
  fields.set(goodSuffix, goodSuffixAddress(pattern) >> 2);
  fields[layout.GOOD_SUFFIX] = goodSuffixAddress(pattern);
  return goodSuffix.length;
}

/** Before the text is known: from both ends inward, since distant bytes depend least on each other. */
function spreadProbes(length: number): number[] {
  const count = min(length, layout.MAX_PROBES);
  const probes: number[] = [];
  for (let probe = 0; probe < count; probe++) {
    const inward = (probe >> 1) * ((length / count) | 0);
    probes.push(probe & 1 ? length - 1 - inward : inward);
  }
  return probes;
}

function isSampleDue({ searched, nextSampleAt }: Pattern, shifts: number): boolean {
  return shifts >= MIN_SAMPLE_SIZE && searched + shifts >= nextSampleAt + BYTES_BEFORE_SAMPLE;
}

/** Has the kernel count the bytes of a sample, and take the needle's rarest for probes. */
function takeSample(workspace: Workspace, pattern: Pattern, address: number, shifts: number): void {
  const seen = pattern.searched + shifts;
  const { fields, kernel, scratch } = workspace;
  const probes = pattern.probes as number[];
  const size = min(max(seen / SEARCHED_PER_SAMPLED_BYTE, MIN_SAMPLE_SIZE), MAX_SAMPLE_SIZE);
  // Probes that are half reordered would test one byte twice, and another never.
  workspace.loaded = 0;
  kernel.sample(scratch, address, shifts, size & -MIN_SAMPLE_SIZE);
  pattern.probes = probes.map((_: number, probe: number) => fields[layout.PROBE_POSITIONS + probe]);
  workspace.loaded = pattern.id;
  pattern.rarestShare =
    min(fields[layout.RAREST_SHARE], layout.WHOLE_SHARE - 1) / layout.WHOLE_SHARE;
  pattern.nextSampleAt = seen + min(seen * SAMPLE_INTERVAL_GROWTH, MAX_SAMPLE_INTERVAL);
}

function goodSuffixAddress({ bytes, folding }: Pattern): number {
  return (layout.NEEDLE + (folding ? 2 : 1) * bytes.length + layout.PADDING) & -4;
}

function foldingAddress(pattern: Pattern): number {
  return goodSuffixAddress(pattern) + 4 * (pattern.bytes.length + 1);
}
