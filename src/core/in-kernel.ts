// The route through the kernel. Each call gives it the needle anew, so none depends on an earlier one.

import * as layout from './layout.js';
import { max } from './numbers.js';
import type { Offsets } from './offsets.js';
import type { Pattern } from './pattern.js';
import type { Workspace } from './workspace.js';

/** Up to this many shifts, TypeScript is done before the kernel has been given the needle and the text. */
const MAX_SHIFTS_WITHOUT_KERNEL = 32;
/** Files change character along their length. At this interval a sample costs about 1%. */
const SAMPLE_INTERVAL = 2 * 1024 * 1024;
/** A shorter text, such as the seam of two chunks, says too little about the rest. */
const MIN_SHIFTS_TO_SAMPLE = 512;

/** An engine that the user has named is taken for any number of shifts. */
export function suitsKernel({ engine, length }: Pattern, shifts: number): boolean {
  return (
    (engine === 'auto' ? shifts > MAX_SHIFTS_WITHOUT_KERNEL : engine === 'wasm') &&
    length <= layout.MAX_KERNEL_NEEDLE
  );
}

/** The route for a slice that lies at `address` in the kernel's memory. */
export function inKernel(
  pattern: Pattern,
  workspace: Workspace,
  address: number,
  first: number,
  last: number,
  found: Offsets,
): number {
  const search = pattern.load(workspace);
  const { fields } = workspace;
  const { unitSize, length } = pattern;
  const shifts = last - first;
  const probing = shifts < MIN_SHIFTS_TO_SAMPLE ? 0 : loadProbes(pattern, fields, shifts);
  const flags = pattern.flags | probing;
  const lastMatch = workspace.run(search, pattern, address, shifts, length, flags, first, found);
  if (probing === layout.SAMPLES) {
    pattern.probes = fields.slice(layout.PROBES, layout.PROBES + layout.MAX_PROBES);
    pattern.untilSample = SAMPLE_INTERVAL;
  }
  return max(last + unitSize, found.overlapping ? 0 : lastMatch + length);
}

/** Gives the kernel the probes of the latest sample, unless it is time for another. Returns the flag that says which. */
function loadProbes(pattern: Pattern, fields: Int32Array, shifts: number): number {
  if ((pattern.untilSample -= shifts) < 0) return layout.SAMPLES;
  if (!pattern.probes) return 0;
  fields.set(pattern.probes, layout.PROBES);
  return layout.HAS_PROBES;
}
