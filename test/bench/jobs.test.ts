// The benchmark's figures are worth nothing unless a wrong result is caught. The times here are made up.

import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { headlineFigures, isWholeTable } from '../../bench/headlines.js';
import { raceJobs } from '../../bench/job.js';

const [build, rival] = [
  { name: 'new', answer: 7, seconds: 1 },
  { name: 'old', answer: 7, seconds: 3 },
];
const giving = (result, seconds) => () => ({ result, seconds });
const job = {
  name: 'a job',
  ours: ({ answer, seconds }) => giving(answer, seconds),
  peers: () => [{ name: 'a peer', run: giving(7, 2) }],
};
const ratiosOf = ({ comparisons }) =>
  comparisons.map(({ ours, theirs }) => [theirs.name, theirs.seconds / ours.seconds]);

let log = vi.fn();
beforeEach(() => {
  log = vi.spyOn(console, 'log').mockImplementation(() => {});
});
afterEach(() => log.mockRestore());

test('one definition races its peer, and races another build', async () => {
  const withPeers = await raceJobs([job], { build });
  expect(ratiosOf(withPeers)).toEqual([['a peer', 2]]);
  expect(ratiosOf(await raceJobs([job], { build, rival }))).toEqual([['old', 3]]);
  expect(log).toHaveBeenCalledWith('| a job | 7 | 1000 ms | old | 3000 ms | 3.00× |');
});

test("a cell of the README's table is the mean of its jobs, each over its first peer", async () => {
  const cell = (name, ...seconds) => ({
    ...job,
    series: '`findAll` on a `Buffer`',
    name,
    peers: () => seconds.map((time) => ({ name: 'a peer', run: giving(7, time) })),
  });
  const { comparisons } = await raceJobs([cell('a', 2, 99), cell('b', 8), job], { build });
  const rows = headlineFigures(comparisons);
  expect(rows.map(({ ratios }) => ratios)).toEqual([[NaN, expect.closeTo(4), NaN]]);
  expect(isWholeTable(rows)).toBe(false);
});

test('a peer that gets a share of the input is scaled to the whole', async () => {
  const peers = () => [{ name: 'slow', run: giving(1, 2), expected: 1, share: 1 / 4 }];
  const results = await raceJobs([{ ...job, peers, expected: () => 7 }], { build });
  expect(ratiosOf(results)).toEqual([['slow', 8]]);
});

test.each([
  ['a peer that differs', job, { build: { ...build, answer: 8 } }, 'a peer gave 7, not 8'],
  ['a build that differs', job, { build, rival: { ...rival, answer: 6 } }, 'old gave 6, not 7'],
  [
    'two that are wrong alike',
    { ...job, expected: () => 9 },
    { build, rival },
    'new gave 7, not 9',
  ],
  [
    'a run that throws',
    { ...job, ours: () => () => Promise.reject(new TypeError('no')) },
    { build },
    'new threw TypeError: no',
  ],
  ['no check', { ...job, peers: undefined }, { build }, 'nothing checks the result of new'],
])('a job with %s fails, and has no figure', async (_, own, setup, reason) => {
  expect(await raceJobs([own], setup)).toEqual({
    comparisons: [],
    failures: [`a job: ${reason}`],
  });
});
