import { availableParallelism } from 'node:os';
import { expect, test } from 'vitest';
import { Tally } from '../../src/engine/tally.js';
import { wholeRange } from '../../src/input/range.js';
import { countThreads } from '../../src/node/threads/thread-count.js';

function threadsFor(needleCount, size) {
  const query = { needleCount, source: Array(needleCount).fill('needle') };
  const search = {
    matcher: { isSet: true, maxLength: 6 },
    range: wholeRange(),
    tally: new Tally(1, true, Infinity),
  };
  return countThreads('auto', { size, settings: {} }, query, search);
}

test.runIf(availableParallelism() > 1)(
  "'auto' weighs the time and memory that a set costs each thread",
  () => {
    expect(threadsFor(1000, 2 ** 29)).toBeGreaterThan(1);
    expect([threadsFor(100_000, 2 ** 29), threadsFor(1_000_000, 2 ** 40)]).toEqual([1, 1]);
  },
);
