// The WebAssembly engine for one needle: gives the kernel the pattern, and the text a window at a time.

import type { Tally } from '../finder/matches.js';
import { type Engine, spanOf, type Window } from '../finder/windows.js';
import { copyBytes } from '../input/bytes.js';
import { foldTableSize, writeFoldTable } from '../kernel/fold-table.js';
import * as layout from '../kernel/layout.js';
import { residentWorkspace, sharedWorkspace } from '../kernel/memory.js';
import { type Callbacks, COPY_ALIGNMENT, callFlags, type Workspace } from '../kernel/workspace.js';
import type { Pattern, Plan } from './pattern.js';

/** Copying less than this takes no longer than writing the needle beside an allocated array. */
const MIN_SPAN_IN_PLACE = 2048;
/** A sample costs as much as searching this many bytes, so it waits until they are at hand. */
const BYTES_BEFORE_SAMPLE = 16 * 1024;
/** Files change character along their length. At this interval a sample costs under 1%. */
const MAX_SAMPLE_INTERVAL = 8 * 1024 * 1024;
/** The first sample is small, and larger ones follow as the search proves long. */
const SAMPLE_INTERVAL_GROWTH = 8;
const SEARCHED_PER_SAMPLED_BYTE = 256;
const MIN_SPAN_TO_SAMPLE = 256;
const MIN_SAMPLE_SIZE = 512;
const MAX_SAMPLE_SIZE = 4096;

/** Readies `WASM_ENGINE` for the window. Gives `false` if the kernel or its memory is refused. */
export function loadNeedle(plan: Plan, window: Window, tally: Tally): boolean {
  const size = foldingAddress(plan.pattern) + foldTableSize(plan.pattern.folding);
  const chosen =
    (spanOf(window) >= MIN_SPAN_IN_PLACE ? residentWorkspace(window.text, size) : undefined) ??
    sharedWorkspace(COPY_ALIGNMENT + maxSpan(plan) + plan.maxLength, size, 0);
  if (chosen === undefined) return false;
  window.workspace = chosen;
  if (chosen.loaded !== plan || !chosen.isPrivate) {
    writePlan(chosen, plan);
    tally.work += plan.maxLength;
  }
  return true;
}

export const WASM_ENGINE: Engine<Plan> = {
  search(plan: Plan, window: Window, tally: Tally): number {
    const workspace = window.workspace as Workspace;
    const { fields, kernel } = workspace;
    const { maxLength: length, unitSize } = plan;
    const { direction } = tally;
    // Windows start small if the search may end early, so that it copies little that it need not.
    let wanted = tally.limit === Infinity ? Infinity : plan.firstSpan + window.progress;
    // The first sample may show a faster route for the rest.
    if (plan.probes === undefined) wanted = Math.min(wanted, 2 * BYTES_BEFORE_SAMPLE);
    const most = Math.min(Math.max(wanted, 2 * length), maxSpan(plan)) & -unitSize;
    const span = Math.min(most, spanOf(window));
    const low = direction > 0 ? window.shift : window.shift - span;
    const address = workspace.place(window.text, low, low + span + length);
    if (isSampleDue(plan, span)) takeSample(workspace, plan, address, span);

    const countBefore = tally.count;
    const limit = workspace.begin(CALLBACKS, low, tally);
    const flags = callFlags(tally) | needleFlags(workspace, plan, tally);
    workspace.finish(kernel.search(workspace.scratch, address, span, flags, limit));
    if (tally.count > countBefore) tally.noteLast(low + fields[layout.LAST_MATCH], length);
    tally.work += span + length;
    plan.isSparse = fields[layout.IS_SPARSE] !== 0;
    plan.searched += span;
    plan.credit.pass(span);
    return window.shift + direction * (span + unitSize);
  },
};

/**
 * The first match from `first`, of a short and exact needle. It tries only as far as one is expected,
 * and then gives `-2 - shift` for the next shift. So it does at once when a sample is due.
 */
export function findInKernel(plan: Plan, text: Uint8Array, first: number): number {
  const shared = sharedWorkspace(0, 0, 0);
  const end = Math.min(first + plan.firstSpan + plan.maxLength, text.length);
  const span = end - first - plan.maxLength;
  if (shared === undefined || isSampleDue(plan, span)) return -2 - first;
  if (shared.loaded !== plan) writePlan(shared, plan);
  const found = shared.kernel.searchNear(shared.scratch, shared.place(text, first, end), span);
  plan.searched += span;
  plan.credit.pass(span);
  return found >= 0 ? first + found : end === text.length ? -1 : -3 - first - span;
}

const CALLBACKS: Callbacks = {
  drain({ batch, loaded }: Workspace, count: number, tally: Tally): void {
    tally.addBatch(count, batch, tally.scale * (loaded as Plan).maxLength);
  },

  loadShiftTables({ fields, loaded }: Workspace, tally: Tally): void {
    const { pattern } = loaded as Plan;
    const { badCharacter, goodSuffix } = pattern.shiftTables(tally.direction);
    fields.set(badCharacter, layout.BAD_CHARACTER >> 2);
    fields.set(goodSuffix, goodSuffixAddress(pattern) >> 2);
    fields[layout.GOOD_SUFFIX] = goodSuffixAddress(pattern);
    fields[layout.TABLES_DIRECTION] = tally.direction;
    tally.work += goodSuffix.length;
  },
};

/** Windows overlap by the needle's length, so their span must outweigh it for linear time. */
function maxSpan({ maxLength, unitSize }: Plan): number {
  return Math.max(layout.STRETCH - unitSize, 2 * maxLength);
}

function needleFlags(
  workspace: Workspace,
  { pattern, isMasked }: Plan,
  { direction, overlapping }: Tally,
): number {
  if (pattern.folding?.looseBitsDecide === false) return 0;
  const probesDecide =
    pattern.bytes.length === workspace.fields[layout.PROBE_COUNT] &&
    direction > 0 &&
    (overlapping || !pattern.canOverlap());
  const loop = probesDecide ? layout.PROBES_DECIDE : isMasked ? layout.MASKED : 0;
  return layout.LOOSE_BITS_DECIDE | loop;
}

function writePlan(workspace: Workspace, plan: Plan): void {
  const { fields, scratchBytes } = workspace;
  const { pattern, probes } = plan;
  const { bytes, folding } = pattern;
  const { length } = bytes;
  workspace.loaded = plan;
  fields[layout.NEEDLE_LENGTH] = length;
  fields[layout.UNIT_SIZE] = pattern.unitSize;
  fields[layout.TABLES_DIRECTION] = 0;
  fields[layout.IS_SPARSE] = plan.isSparse ? 1 : 0;
  copyBytes(bytes, 0, length, scratchBytes, layout.NEEDLE);

  const count = probes?.length ?? Math.min(length, layout.MAX_PROBES);
  fields[layout.PROBE_COUNT] = count;
  for (let probe = 0; probe < count; probe++)
    fields[layout.PROBE_POSITIONS + probe] = probes?.[probe] ?? spreadProbe(probe, count, length);

  fields[layout.FOLDING] = folding ? foldingAddress(pattern) : 0;
  if (folding === undefined) return;
  fields[layout.LOOSE_BITS] = layout.NEEDLE + length;
  scratchBytes.set(folding.looseBits, layout.NEEDLE + length);
  writeFoldTable(folding, fields, foldingAddress(pattern));
}

/** Before the text is known: from both ends inward, since distant bytes depend least on each other. */
function spreadProbe(probe: number, count: number, length: number): number {
  const inward = (probe >> 1) * ((length / count) | 0);
  return probe & 1 ? length - 1 - inward : inward;
}

function isSampleDue({ searched, nextSampleAt }: Plan, span: number): boolean {
  return span >= MIN_SPAN_TO_SAMPLE && searched + span >= nextSampleAt + BYTES_BEFORE_SAMPLE;
}

function takeSample(workspace: Workspace, plan: Plan, address: number, span: number): void {
  const { fields, kernel, scratch } = workspace;
  const seen = plan.searched + span;
  const size = Math.min(
    Math.max(seen / SEARCHED_PER_SAMPLED_BYTE, MIN_SAMPLE_SIZE),
    MAX_SAMPLE_SIZE,
  );
  kernel.sample(scratch, address, span, size & -MIN_SAMPLE_SIZE);
  const probes: number[] = [];
  for (let probe = 0; probe < fields[layout.PROBE_COUNT]; probe++)
    probes.push(fields[layout.PROBE_POSITIONS + probe]);
  plan.probes = probes;
  plan.rarestShare = Math.min(fields[layout.RAREST_SHARE], 65535) / 65536;
  plan.nextSampleAt = seen + Math.min(seen * SAMPLE_INTERVAL_GROWTH, MAX_SAMPLE_INTERVAL);
}

function goodSuffixAddress({ bytes, folding }: Pattern): number {
  return (layout.NEEDLE + (folding ? 2 : 1) * bytes.length + layout.PADDING) & -4;
}

function foldingAddress(pattern: Pattern): number {
  return goodSuffixAddress(pattern) + 4 * (pattern.bytes.length + 1);
}
