// A host ends the process when its heap is full, so a large result is refused before it is made.

/** V8 ends the process when an array grows past about 112 million elements. */
export const MAX_PIECES = 100_000_000;
/** So many bytes fit any heap, so a smaller result is not checked. */
export const UNCHECKED_SIZE = 8 * 1024 ** 2;
/** Heap bytes for a piece: its place in an array that is growing, and a view or a string. */
const SLOT_SIZE = 20;
const VIEW_SIZE = 96;
const STRING_SIZE = 32;
/** Where the host does not tell: what Node and Chromium give a program on a small machine. */
const ASSUMED_HEAP = 2 * 1024 ** 3;
/** The collector needs the rest. */
const USABLE_SHARE = 0.8;
/** This part of the heap is only for young objects, unless a worker was given another size. */
const YOUNG_MEGABYTES = 48;
/** A result under this share of the heap is never refused, since what the host counts as used includes garbage. */
const BLAMED_SHARE = 2 / 3;

/** What is read of Node's modules `v8` and `worker_threads`. */
interface Builtin {
  getHeapStatistics?(): Record<string, number>;
  resourceLimits?: Record<string, number>;
}

interface Globals {
  process?: { getBuiltinModule?(name: string): Builtin | undefined };
  Bun?: unknown;
}

/** The heap bytes for each piece of a split. Strings of under two code units are shared, and take none. */
export function pieceSize(isString: boolean, meanLength: number): number {
  return SLOT_SIZE + (isString ? STRING_SIZE * Math.min(meanLength / 2, 1) : VIEW_SIZE);
}

/** Whether a result of `size` bytes cannot fit the heap, where `missing` of them are still to be made. */
export function overflowsHeap(size: number, missing: number = size): boolean {
  return size > UNCHECKED_SIZE && size > BLAMED_SHARE * heapSize() && missing > freeHeap();
}

/** About how many more bytes the heap can hold in small objects, which the collector must move. */
export function roomForObjects(): number {
  return USABLE_SHARE * freeHeap();
}

export function freeHeap(): number {
  return Math.max(heapSize() - (heapStatistics()?.used_heap_size ?? 0), 0);
}

export function heapSize(): number {
  const limit = heapStatistics()?.heap_size_limit;
  if (!limit) return ASSUMED_HEAP;
  const young = builtin('worker_threads')?.resourceLimits?.maxYoungGenerationSizeMb;
  return limit - (young || YOUNG_MEGABYTES) * 1024 ** 2;
}

function heapStatistics(): Record<string, number> | undefined {
  try {
    // Bun's heap has no limit of its own, and reports one that follows its size.
    return (globalThis as Globals).Bun ? undefined : builtin('v8')?.getHeapStatistics?.();
  } catch {
    // A host that imitates Node may have the function and not the means.
    return undefined;
  }
}

function builtin(name: string): Builtin | undefined {
  return (globalThis as Globals).process?.getBuiltinModule?.(name);
}

export function tooLarge(result: string, limit: string, lazyWay: string): RangeError {
  return new RangeError(
    `the result would have ${result}, but the limit is ${limit}. Use ${lazyWay}`,
  );
}
