// How many threads a search of a file may take, and whether its size alone shows that they will pay.

import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Finder } from '../../finder/finder.js';
import type { Request } from '../../finder/request.js';
import type { Query } from '../../query/query.js';
import type { OpenFile } from '../open-file.js';

const MIB = 1024 * 1024;
/** A smaller file has smaller parts, but none that takes less time than its messages. */
const MIN_PART_SIZE = MIB / 4;
/** From this much for each, threads pay where cores are idle. A list of `MIN_LONG_LIST` needles or more is searched more slowly. */
const BYTES_PER_THREAD = { needle: 256 * MIB, shortList: 448 * MIB, longList: 128 * MIB };
const MIN_LONG_LIST = 256;
/** `'auto'` leaves a smaller file to one thread, whatever its pace. */
const MIN_AUTO_LENGTH = 192 * MIB;
/** Each thread compiles a set for itself. For each needle, that takes as long as searching this much, */
const BYTES_SEARCHED_PER_NEEDLE = 4096;
/** and this much memory, besides some for each of its bytes. */
const MEMORY_PER_NEEDLE = 450;
const MEMORY_PER_BYTE = 4;
/** What `'auto'` lets the copies of a set take in all. */
const MAX_AUTO_MEMORY = 256 * MIB;
/** Memory cannot feed more than this many. */
const MAX_AUTO_THREADS = 8;
/** A helper's processor time to start and to compile its code, on a slow machine and with a margin, */
const START_MILLISECONDS = 400;
/** and how fast it then compiles a set. */
const NEEDLES_PER_MILLISECOND = 200;
/** One thread keeps two cores busy, since Node's pool reads ahead for it. To beat that takes three, */
const MIN_THREADS_BY_SIZE = 3;
/** and a core to spare for their start. */
const MIN_CORES_BY_SIZE = MIN_THREADS_BY_SIZE + 1;
/** What V8 and the allocator reserve for a worker, with room to spare. */
const ADDRESS_SPACE_PER_WORKER = 1024 * MIB;
/** What a WebAssembly memory reserves. With less room, Node 26 takes what there is, and leaves none for the heap. */
const ADDRESS_SPACE_PER_MEMORY = 10 * 1024 * MIB;
/** The shared one, and the one that a file is read into. */
const MEMORIES_PER_THREAD = 2;

export interface Threads {
  /** Including the calling thread. */
  readonly count: number;
  /** Whether the file's size shows that they will pay. If not, the search's pace must. */
  readonly areRepaid: boolean;
  /** How much longer the search takes for starting them. */
  readonly startMilliseconds: number;
}

/** Nothing if one thread is to search. A merged match may span any number of parts. */
export function planThreads(
  wanted: number | 'auto',
  { size, hasSize }: OpenFile,
  query: Query,
  request: Request,
): Threads | undefined {
  const finder = query.finderForBytes();
  const length = Math.min(hasSize ? size : 0, request.stop, request.end) - request.start;
  const isAuto = wanted === 'auto';
  if (wanted === 1 || request.merges || (isAuto && length < MIN_AUTO_LENGTH)) return undefined;
  const allowed = isAuto ? Math.min(MAX_AUTO_THREADS, MAX_AUTO_MEMORY / memoryOf(query)) : wanted;
  const cores = availableParallelism();
  const most = Math.min(allowed, cores, length / minPartSize(finder));
  const repaid = Math.min(length / bytesPerThread(query), most);
  const areRepaid = repaid >= MIN_THREADS_BY_SIZE && cores >= MIN_CORES_BY_SIZE;
  const count = Math.floor(areRepaid ? repaid : most);
  const each = START_MILLISECONDS + query.needles.length / NEEDLES_PER_MILLISECOND;
  return count > 1
    ? { count, areRepaid, startMilliseconds: (each * (count - 1)) / count }
    : undefined;
}

/** Each part reads a needle's length of the next one, so it must be longer than that to keep the time linear. */
export function minPartSize({ maxLength }: Finder): number {
  return Math.max(MIN_PART_SIZE, 4 * maxLength);
}

function bytesPerThread({ isSet, needles }: Query): number {
  if (!isSet) return BYTES_PER_THREAD.needle;
  const search = BYTES_PER_THREAD[needles.length < MIN_LONG_LIST ? 'shortList' : 'longList'];
  return search + BYTES_SEARCHED_PER_NEEDLE * needles.length;
}

function memoryOf({ needles }: Query): number {
  let memory = 0;
  for (const needle of needles) memory += MEMORY_PER_NEEDLE + MEMORY_PER_BYTE * needle.length;
  return memory;
}

/** Under `ulimit -v`, V8 ends the whole process if a worker cannot reserve its address space. */
export function workersThatFit(): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'));
    if (limit === null) return Infinity;
    const used = /^VmSize:\s+(\d+) kB/m.exec(readFileSync('/proc/self/status', 'latin1'));
    const free = Number(limit[1]) - 1024 * Number(used?.[1] ?? 0);
    // This thread may yet need as much as a worker does.
    return free / (ADDRESS_SPACE_PER_WORKER + MEMORIES_PER_THREAD * ADDRESS_SPACE_PER_MEMORY) - 1;
  } catch {
    // The system does not tell, or may not be asked.
    return Infinity;
  }
}
