// Results near and past what a process can hold, each in a process of its own.

import { expect, test } from 'vitest';
import { evaluate as evaluateAlone } from '../support/processes.js';

const evaluate = (heapMegabytes, expression) =>
  evaluateAlone(`try { return ${expression}; } catch (error) { return String(error); }`, [
    `--max-old-space-size=${heapMegabytes}`,
  ]);

test('120 million replacements in a string, in a small heap', () => {
  expect(evaluate(600, "replaceAll(','.repeat(12e7), ',', ';') === ';'.repeat(12e7)")).toBe(true);
});

test('the same in bytes, with no list of the matches', () => {
  const replace = "replaceAll(Buffer.alloc(12e7, ','), ',', ';')";
  const [isRight, peakKilobytes] = evaluate(
    100,
    `[!${replace}.some((byte) => byte !== 59), process.resourceUsage().maxRSS]`,
  );
  expect([isRight, peakKilobytes < 700_000]).toEqual([true, true]);
});

test.each([
  [4000, "split(','.repeat(12e7), ',')"],
  [4000, "split(Buffer.alloc(1e8, 'a\\n'), '\\n')"],
  [256, "split('ab\\n'.repeat(2e7), '\\n')"],
  [256, "split('ab\\n'.repeat(2e7), '\\n', { keepDelimiter: true })"],
  [256, "split(Buffer.alloc(1e7, 'a\\n'), '\\n')"],
])('in %i MB, %s is refused', (heap, call) => {
  expect(evaluate(heap, `${call}.length`)).toMatch(
    /^RangeError: .* pieces .*limit is .*100000000.* matches or SplitStream/,
  );
});

test.each([
  [4000, "split('a\\n'.repeat(5e7), '\\n')", 50_000_001],
  [4000, "split(Buffer.alloc(2e7, 'a\\n'), '\\n')", 10_000_001],
  [256, "split(Buffer.alloc(2e6, 'a\\n'), '\\n')", 1_000_001],
  [256, "split(','.repeat(12e7), ',', { limit: 9 })", 10],
])('in %i MB, %s is made', (heap, call, length) => {
  expect(evaluate(heap, `${call}.length`)).toBe(length);
});

test.each([
  [4000, "replaceAll(','.repeat(1e6), ',', 'x'.repeat(1000))"],
  [4000, "replaceAll(','.repeat(1e6), ',', () => 'x'.repeat(1000))"],
  [128, "replaceAll(','.repeat(1e7), ',', 'x'.repeat(40))"],
  [4000, 'replaceAll(Buffer.alloc(1e7), 0, new Uint8Array(1e7))'],
  [4000, 'replaceAll(Buffer.alloc(1e4), 0, ((piece) => () => piece)(new Uint8Array(1e7)))'],
])('in %i MB, %s is refused', (heap, call) => {
  expect(evaluate(heap, `${call}.length`)).toMatch(/^RangeError: .*the limit is .*ReplaceStream/);
});
