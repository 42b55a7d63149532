// A search of a file on several threads, whose parts are put back in order, and how many threads it takes.

import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Finder } from '../../finder/finder.js';
import { Matches } from '../../finder/matches.js';
import { type MatchRange, Request } from '../../finder/request.js';
import type { Query } from '../../query/query.js';
import { mapSink, relaySink, type Sink } from '../../stream/sink.js';
import type { Source } from '../../stream/source.js';
import type { OnProgress } from '../../stream/types.js';
import type { OpenFile } from '../open-file.js';
import { type PartResult, partOf } from './part.js';
import { Team } from './team.js';

/** A few milliseconds of work: the messages cost little, and the threads still end together. */
const PART_SIZE = 16 * 1024 * 1024;
/** How many parts for each thread may be under way, or waiting for a slow consumer. */
const PARTS_AHEAD = 4;

interface Part {
  readonly range: MatchRange;
  readonly result: Promise<PartResult>;
}

/** The source of the parts' results. Its `sink` adds them up. */
export class ThreadedSearch implements Source<PartResult> {
  readonly matches: Matches;
  readonly sink: Sink<PartResult, Matches> = mapSink(
    relaySink<PartResult>(),
    (result: PartResult): Matches => this.add(result),
    (): boolean => this.matches.isFull,
  );
  position: number;
  private readonly finder: Finder;
  private readonly team: Team;
  private readonly size: number;
  private readonly partCount: number;
  private readonly maxAhead: number;
  private readonly ahead: Part[] = [];
  private partsStarted: number = 0;

  constructor(
    file: OpenFile,
    query: Query,
    private readonly request: Request,
    isListing: boolean,
    threads: number,
    private readonly onProgress?: OnProgress,
  ) {
    this.finder = query.finderForBytes();
    this.matches = new Matches(request, isListing, this.finder.isUniform);
    this.position = request.start;
    this.size = file.size;
    this.team = new Team(file, query, threads);
    this.maxAhead = PARTS_AHEAD * threads;
    const length = Math.min(this.size, request.stop, request.end) - request.start;
    const partSize = Math.min(length / (4 * this.maxAhead), PART_SIZE);
    this.partCount = Math.ceil(length / Math.max(partSize, minPartSize(this.finder)));
  }

  async read(): Promise<PartResult | undefined> {
    const { ahead, matches, team, request, size, partCount } = this;
    // A search that may end early first tries whether it needs any help.
    const isFirstTry = this.partsStarted === 0 && request.limit < Infinity;
    if (!isFirstTry) team.startHelpers();
    while (ahead.length < (isFirstTry ? 1 : this.maxAhead) && this.partsStarted < partCount)
      ahead.push(this.start(partOf(request, size, this.partsStarted++, partCount), false));
    let part = ahead.shift();
    if (part === undefined) return undefined;
    // The last match reaches into this part, which was searched as if none did.
    if (matches.resumeAt > part.range.start)
      part = this.start({ ...part.range, start: matches.resumeAt }, true);
    const result = await team.wait(part.result);
    if (result.restFrom !== undefined)
      ahead.unshift(this.start({ ...part.range, start: result.restFrom }, true));
    return result;
  }

  consumed(): void {
    this.onProgress?.(this.position - this.request.start);
  }

  close(): Promise<void> {
    return this.team.close();
  }

  private add(result: PartResult): Matches {
    const { matches } = this;
    matches.addColumns(result.count, result, matches.isUniform ? this.finder.maxLength : undefined);
    matches.lastEnd = Math.max(matches.lastEnd, result.lastEnd);
    this.position = Math.max(this.position, result.position);
    return matches;
  }

  private start(range: MatchRange, isUrgent: boolean): Part {
    const { request, matches } = this;
    const rest = new Request({ ...request, ...range, limit: request.limit - matches.count });
    const result = this.team.search({ request: rest, isListing: matches.isListing }, isUrgent);
    return { range, result };
  }
}

const MIB = 1024 * 1024;
/** A smaller file has smaller parts, but none that takes less time than its messages. */
const MIN_PART_SIZE = MIB / 4;
/** One thread searches about this much for a needle while another starts. A set takes longer. */
const BYTES_PER_THREAD = { needle: 256 * MIB, set: 96 * MIB };
/** Each thread compiles a set for itself. For each needle, that takes as long as searching this much, */
const BYTES_SEARCHED_PER_NEEDLE = 4096;
/** and this much memory, besides some for each of its bytes. */
const MEMORY_PER_NEEDLE = 450;
const MEMORY_PER_BYTE = 4;
/** What `'auto'` lets the copies of a set take in all. */
const MAX_AUTO_MEMORY = 256 * MIB;
/** Memory cannot feed more than this many. */
const MAX_AUTO_THREADS = 8;
const MAX_THREADS = 64;
/** One thread keeps two cores busy with a needle, since Node's pool reads ahead for it. */
const MIN_THREADS_TO_BEAT_POOL = 3;
/** What V8 and the allocator reserve for a worker, with room to spare. */
const ADDRESS_SPACE_PER_WORKER = 1024 * MIB;
/** What a WebAssembly memory reserves. Where that is refused, the thread does without. */
const ADDRESS_SPACE_PER_MEMORY = 10 * 1024 * MIB;
/** The shared one, and the one that a file is read into. */
const MEMORIES_PER_THREAD = 2;

/** How many threads are worth starting for this search. A merged match may span any number of parts. */
export function countThreads(
  wanted: number | 'auto',
  { size, hasSize, settings }: OpenFile,
  query: Query,
  request: Request,
): number {
  const finder = query.finderForBytes();
  const length = Math.min(hasSize ? size : 0, request.stop, request.end) - request.start;
  if (wanted === 1 || request.merges || length < 2 * minPartSize(finder)) return 1;
  let threads = Math.min(length / minPartSize(finder), MAX_THREADS);
  if (wanted !== 'auto') threads = Math.min(threads, wanted);
  else {
    threads = countRepaid(length, query);
    if (threads < (query.isSet || settings.mayBlock ? 2 : MIN_THREADS_TO_BEAT_POOL)) return 1;
  }
  return Math.max(Math.floor(Math.min(threads, workersThatFit())), 1);
}

/** Each part reads a needle's length of the next one, so it must be longer than that to keep the time linear. */
function minPartSize({ maxLength }: Finder): number {
  return Math.max(MIN_PART_SIZE, 4 * maxLength);
}

function countRepaid(length: number, { isSet, needles }: Query): number {
  const most = Math.min(availableParallelism(), MAX_AUTO_THREADS);
  if (!isSet) return Math.min(length / BYTES_PER_THREAD.needle, most);
  const repaid = length / (BYTES_PER_THREAD.set + BYTES_SEARCHED_PER_NEEDLE * needles.length);
  if (repaid < 2) return 1;
  let memory = 0;
  for (const needle of needles) memory += MEMORY_PER_NEEDLE + MEMORY_PER_BYTE * needle.length;
  return Math.min(repaid, MAX_AUTO_MEMORY / memory, most);
}

/** Under `ulimit -v`, V8 ends the whole process if a worker cannot reserve its address space. */
function workersThatFit(): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'));
    if (limit === null) return Infinity;
    const used = /^VmSize:\s+(\d+) kB/m.exec(readFileSync('/proc/self/status', 'latin1'));
    const free = Number(limit[1]) - 1024 * Number(used?.[1] ?? 0);
    const memories = free < ADDRESS_SPACE_PER_MEMORY ? 0 : MEMORIES_PER_THREAD;
    // This thread may yet need as much as a worker does.
    return free / (ADDRESS_SPACE_PER_WORKER + memories * ADDRESS_SPACE_PER_MEMORY) - 1;
  } catch {
    // The system does not tell, or may not be asked.
    return Infinity;
  }
}
