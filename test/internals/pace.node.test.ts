import { setTimeout } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Pace } from '../../src/node/threads/pace.js';

/** A search on four threads, whose clock and processor time pass only by `pass`. */
function watched(startMilliseconds) {
  let [now, busy] = [0, 0];
  const started = [];
  const spies = [
    vi.spyOn(process, 'uptime').mockImplementation(() => now / 1000),
    vi.spyOn(process, 'cpuUsage').mockImplementation(() => ({ user: 1000 * busy, system: 0 })),
  ];
  const team = { startHelpers: (count) => started.push(count) };
  const pace = new Pace({ count: 4, startMilliseconds }, team);
  onTestFinished(() => {
    pace.stop();
    for (const spy of spies) spy.mockRestore();
  });
  const pass = (milliseconds, cores = 1) => {
    now += milliseconds;
    busy += cores * milliseconds;
  };
  return { pace, pass, started };
}

test.each([
  ['a long search', 200, 1, 10, [3]],
  ['a search that is nearly done', 200, 1, 1, []],
  ['a search that has only begun', 100, 1, 1000, []],
  ['a search that fills the cores already', 200, 4, 1000, []],
])('the helpers for %s', (_, milliseconds, cores, left, helpers) => {
  const { pace, pass, started } = watched(300);
  pass(milliseconds, cores);
  pace.look(1, left);
  expect(started).toEqual(helpers);
});

test("the time that a search's user takes is no reason for helpers", () => {
  const { pace, pass, started } = watched(300);
  pass(20);
  for (let count = 0; count < 3; count++) {
    pace.pause();
    pass(100);
    pace.resume();
  }
  pace.look(1, 10);
  expect(started).toEqual([]);
});

test('a search that slows down gets its helpers at a later look', () => {
  const { pace, pass, started } = watched(300);
  pass(200);
  pace.look(10, 10);
  expect(started).toEqual([]);
  pass(800);
  pace.look(11, 9);
  expect(started).toEqual([3]);
});

test('only a pause as long as their start brings helpers', async () => {
  const { pace, started } = watched(100);
  pace.pause();
  await setTimeout(50);
  pace.resume();
  await setTimeout(120);
  expect(started).toEqual([]);
  pace.pause();
  await setTimeout(120);
  expect(started).toEqual([4]);
});
