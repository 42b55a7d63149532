// What a stream copies and keeps, by the bytes that it allocates.

import { GCProfiler, getHeapStatistics } from 'node:v8';
import { expect, test } from 'vitest';
import { compileSet } from '../../src/set/index.js';
import { Replacer, Scanner, Segmenter, Splitter } from '../../src/stream/index.js';

/** All that `run` allocates on the heap, garbage included. */
function allocatedBy(run) {
  const profiler = new GCProfiler();
  const before = getHeapStatistics().used_heap_size;
  profiler.start();
  run();
  const used = ({ heapStatistics }) => heapStatistics.usedHeapSize;
  return profiler
    .stop()
    .statistics.reduce(
      (sum, { beforeGC, afterGC }) => sum + used(beforeGC) - used(afterGC),
      getHeapStatistics().used_heap_size - before,
    );
}

test.each([
  (needle) => new Scanner(needle, { text: true }),
  (needle) => new Scanner(compileSet([needle, 'a']), { text: true, wholeWord: true }),
  (needle) => new Replacer(needle, '', { text: true }),
  (needle) => new Replacer(needle, '', { text: true, ignoreAccents: true }),
  (needle) => new Splitter(needle, { text: true }),
  (needle) => new Segmenter(needle, { text: true }),
])('a character of text does not cost what is held back: %s', (open) => {
  const held = 20_000;
  const stream = open(`${'a'.repeat(held)}b`);
  const allocated = allocatedBy(() => {
    for (let count = 0; count < 2 * held; count++) stream.push('a');
  });
  expect(allocated / (2 * held)).toBeLessThan(held / 4);
});

test('a merged match with a fixed replacement is not kept', () => {
  const replacer = new Replacer('aaaaaaaa', '*', { merge: true });
  const chunk = Buffer.alloc(2 ** 16, 'a');
  replacer.push(chunk);
  const before = process.memoryUsage().arrayBuffers;
  for (let count = 0; count < 100; count++) replacer.push(chunk);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 20);
});
