// Chooses the needle bytes that the SIMD skip loop tests. Fewer probes scan faster, but let more
// false candidates through, and which bytes are rare depends on the haystack.

import type { Pattern } from '../../pattern/pattern.js';
import type { Plan } from '../engine.js';
import type { Tally } from '../tally.js';
import { MAX_PROBES } from './layout.js';
import type { Workspace } from './workspace.js';

/** Before the text is known: enough to make a false candidate unlikely in a short haystack. */
const UNSAMPLED_PROBES = 4;
/** A sample costs as much as searching this many bytes, so it waits until they are searched. */
const FIRST_SAMPLE_AFTER = 32 * 1024;
/** Files change character along their length. At this interval a sample costs under 1%. */
const MAX_SAMPLE_INTERVAL = 8 * 1024 * 1024;
/** The first sample is small, and larger ones follow as the search proves long. */
const SAMPLE_INTERVAL_GROWTH = 16;
const MIN_WINDOW_TO_SAMPLE = 512;
const MAX_SAMPLE_SIZE = 4096;
const SEARCHED_PER_SAMPLED_BYTE = 32;
/** Bytes that stand side by side tend to occur together, so a neighbour counts as this much commoner. */
const NEIGHBOUR_PENALTY = 4;
/** Spread over the window in runs, since one stretch of text says little about the next. */
const SAMPLE_RUN = 16;
/** Some byte among this many is rare if any is, and the cost of choosing stays bounded. */
const MAX_POSITIONS_CONSIDERED = 64;
/** One more probe costs about as much as a false candidate in each this many bytes. */
const BYTES_PER_MISS = 4096;
/** Fewer misses than this may be one cluster, which says little about the text after it. */
const MISSES_TO_ACT_ON = 64;

interface Candidate {
  readonly position: number;
  share: number;
}

export function probesFor(plan: Plan): Probes {
  return (plan.probes ??= new Probes(plan.pattern));
}

export class Probes {
  /** Indexes into the needle, the rarest byte first once a sample has been taken. */
  positions: number[];
  /** Changes with `positions`. */
  version: number = 0;
  /** The share of the latest sample that was the first probe's byte; 1 before there is one. */
  rarestShare: number = 1;
  private readonly pattern: Pattern;
  private sampleInterval: number = FIRST_SAMPLE_AFTER;
  private untilSample: number = FIRST_SAMPLE_AFTER;
  private missDebt: number = 0;

  constructor(pattern: Pattern, positions: number[] = spreadPositions(pattern.bytes)) {
    this.pattern = pattern;
    this.positions = positions;
  }

  /** Whether each shift that passes the probes is a match that `tally` wants. */
  decide(tally: Tally): boolean {
    const { pattern } = this;
    return (
      this.positions.length === pattern.bytes.length &&
      tally.direction > 0 &&
      (pattern.folding?.looseBitsDecide ?? true) &&
      (tally.overlapping || !pattern.canOverlap())
    );
  }

  /** Called after the kernel has searched `length` of the `size` bytes at `address`. */
  learn(
    workspace: Workspace,
    address: number,
    length: number,
    size: number,
    matches: number,
  ): void {
    this.untilSample -= length;
    if (this.untilSample <= 0 && size >= MIN_WINDOW_TO_SAMPLE) {
      const sampleSize = Math.min(this.sampleInterval / SEARCHED_PER_SAMPLED_BYTE, MAX_SAMPLE_SIZE);
      this.chooseRarest(countBytes(workspace.bytes, address, size, sampleSize), sampleSize);
      this.sampleInterval = Math.min(
        this.sampleInterval * SAMPLE_INTERVAL_GROWTH,
        MAX_SAMPLE_INTERVAL,
      );
      this.untilSample = this.sampleInterval;
      this.missDebt = 0;
      return;
    }
    const { misses } = workspace;
    const needleLength = this.pattern.bytes.length;
    // Matches cost as much as misses, until the probes cover the needle and so decide them.
    const uncovered = needleLength - this.positions.length;
    const avoidable = needleLength <= MAX_PROBES && uncovered > 0 ? matches / uncovered : 0;
    this.missDebt = Math.max(this.missDebt + misses + avoidable - length / BYTES_PER_MISS, 0);
    if (this.missDebt < MISSES_TO_ACT_ON) return;
    this.missDebt = 0;
    if (avoidable > misses) {
      for (let position = 0; position < needleLength; position++) this.add(position);
    } else if (misses > 0) {
      // Frequencies cannot see that bytes go together; the place of a mismatch can.
      this.add(workspace.lastMismatch);
    }
  }

  private add(position: number): void {
    if (this.positions.includes(position)) return;
    if (this.positions.length === MAX_PROBES) this.positions.shift();
    this.positions.push(position);
    this.version++;
  }

  private chooseRarest(counts: Uint16Array, sampleSize: number): void {
    const { bytes, folding } = this.pattern;
    const step = Math.ceil(bytes.length / MAX_POSITIONS_CONSIDERED) | 1;
    const candidates: Candidate[] = [];
    for (let position = 0; position < bytes.length; position += step) {
      const count = countAlike(counts, bytes[position], folding?.looseBits[position] ?? 0);
      // A byte that the sample lacks may still occur.
      candidates.push({ position, share: (count + 0.5) / sampleSize });
    }
    this.positions = [];
    let chance = 1;
    while (candidates.length > 0 && this.positions.length < MAX_PROBES) {
      const rarest = candidates.reduce((a: Candidate, b: Candidate) => (b.share < a.share ? b : a));
      candidates.splice(candidates.indexOf(rarest), 1);
      if (this.positions.length === 0) this.rarestShare = rarest.share;
      this.add(rarest.position);
      chance *= rarest.share;
      if (chance < 1 / BYTES_PER_MISS && this.positions.length > 1) break;
      for (const other of candidates) {
        if (Math.abs(other.position - rarest.position) > 1) continue;
        other.share = Math.min(other.share * NEIGHBOUR_PENALTY, Math.sqrt(other.share));
      }
    }
  }
}

function spreadPositions(bytes: Uint8Array): number[] {
  const last = bytes.length - 1;
  if (last < UNSAMPLED_PROBES) return [0, 1, 2, 3].slice(0, bytes.length);
  const third = (last / 3) | 0;
  return [last, 0, third, last - third];
}

function countBytes(
  memory: Uint8Array,
  address: number,
  length: number,
  sampleSize: number,
): Uint16Array {
  const counts = new Uint16Array(256);
  const runs = sampleSize / SAMPLE_RUN;
  const gap = Math.floor((length - SAMPLE_RUN) / runs);
  for (let run = 0, start = address; run < runs; run++, start += gap) {
    for (let at = start; at < start + SAMPLE_RUN; at++) counts[memory[at]]++;
  }
  return counts;
}

/** Counts the bytes that differ from `byte` in loose bits only. */
function countAlike(counts: Uint16Array, byte: number, looseBits: number): number {
  let count = counts[byte];
  for (let bits = looseBits; bits > 0; bits = (bits - 1) & looseBits) count += counts[byte ^ bits];
  return count;
}
