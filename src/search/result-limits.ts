// A host ends the process when its heap is full, so a large result is refused before it is made.

/** V8 ends the process when an array grows past about 112 million elements. */
export const MAX_PIECES = 100_000_000;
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

/** About how many more bytes the JavaScript heap can hold. */
export function heapRoom(): number {
  const { process, Bun } = globalThis as Globals & { Bun?: unknown };
  let room = Number.NaN;
  try {
    // Bun's heap has no limit of its own, and reports one that follows its size.
    const heap = Bun ? undefined : process?.getBuiltinModule?.('v8')?.getHeapStatistics?.();
    if (heap?.heap_size_limit) room = heap.heap_size_limit - heap.used_heap_size - YOUNG_GENERATION;
  } catch {
    // A host that imitates Node may have the function and not the means.
  }
  return USABLE_SHARE * (Number.isNaN(room) ? ASSUMED_HEAP : Math.max(room, 0));
}

export function tooLarge(result: string, limit: string, lazyWay: string): RangeError {
  return new RangeError(
    `the result would have ${result}, but the limit is ${limit}. Use ${lazyWay}`,
  );
}
