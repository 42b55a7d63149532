import { describe, expect, test } from 'vitest';
import { findAll } from '../../src/index.js';
import { Scanner } from '../../src/stream/index.js';
import { ENGINES, utf8 } from '../support/data.js';
import { memories } from '../support/watch-kernel.js';

test('a 1 GiB haystack leaves the memory small', () => {
  const large = new Uint8Array(2 ** 30);
  large.set(utf8('needle'), 2 ** 30 - 6);
  expect(findAll(large, 'needle')).toEqual(Float64Array.of(2 ** 30 - 6));
  expect(memories[0].buffer.byteLength).toBeLessThan(2 ** 21);
});

describe.each(ENGINES)('%s engine', (engine) => {
  test('offsets past 2^32', () => {
    const scanner = new Scanner('END'.padEnd(500, '.'), { engine });
    const zeros = new Uint8Array(2 ** 24);
    for (let turn = 0; turn < 256; turn++) scanner.push(zeros);
    const tail = utf8(`12345${'END'.padEnd(500, '.').repeat(2)}`);
    expect([...scanner.push(tail.subarray(0, 700))]).toEqual([4294967301]);
    expect([...scanner.push(tail.subarray(700))]).toEqual([4294967801]);
  });
});
