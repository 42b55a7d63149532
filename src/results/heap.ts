// A host ends the process when its heap is full, so a large result is refused before it is made.

/** V8 ends the process when an array grows past about 112 million elements. */
export const MAX_PIECES = 100_000_000;
/** So many bytes fit any heap, so a smaller result is not checked. */
export const UNCHECKED_SIZE = 8 * 1024 ** 2;
/** Where the host does not tell: what Node and Chromium give a program on a small machine. */
const ASSUMED_HEAP = 2 * 1024 ** 3;
/** The collector needs the rest, and part of the heap is only for young objects. */
const USABLE_SHARE = 0.8;
const YOUNG_GENERATION = 48 * 1024 ** 2;

interface Globals {
  process?: {
    getBuiltinModule?(name: 'v8'): { getHeapStatistics?(): Record<string, number> } | undefined;
  };
}

/** About how many more bytes the JavaScript heap can hold in small objects. */
export function heapRoom(): number {
  return USABLE_SHARE * freeHeap();
}

/** The same in one large object, which leaves the collector no work. */
export function freeHeap(): number {
  return Math.max(heapLimit() - (heapStatistics()?.used_heap_size ?? 0), 0);
}

export function heapLimit(): number {
  const limit = heapStatistics()?.heap_size_limit;
  return limit ? limit - YOUNG_GENERATION : ASSUMED_HEAP;
}

function heapStatistics(): Record<string, number> | undefined {
  const { process, Bun } = globalThis as Globals & { Bun?: unknown };
  try {
    // Bun's heap has no limit of its own, and reports one that follows its size.
    return Bun ? undefined : process?.getBuiltinModule?.('v8')?.getHeapStatistics?.();
  } catch {
    // A host that imitates Node may have the function and not the means.
    return undefined;
  }
}

export function tooLarge(result: string, limit: string, lazyWay: string): RangeError {
  return new RangeError(
    `the result would have ${result}, but the limit is ${limit}. Use ${lazyWay}`,
  );
}
