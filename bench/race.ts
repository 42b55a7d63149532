// Times contenders against each other. They take turns, so that a noisy moment slows all of them;
// mitata and tinybench finish one contender before they start the next.

export interface Contender {
  /** Does the job once. Gives a number that sums up its result. */
  run(): number | Promise<number>;
  expected: number;
}

/** The first round warms up the compilers and is not counted. */
const ROUNDS = 5;

/** Gives each contender's median time in seconds. Throws if any result is wrong. */
export async function race<Name extends string>(
  contenders: Record<Name, Contender>,
  rounds: number = ROUNDS,
): Promise<Record<Name, number>> {
  const entries = Object.entries<Contender>(contenders);
  const times = entries.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, [name, { run, expected }]] of entries.entries()) {
      const start = performance.now();
      const result = await run();
      if (round > 0) times[index].push((performance.now() - start) / 1000);
      if (result !== expected) throw new Error(`${name} gave ${result} instead of ${expected}`);
    }
  }
  const medians = entries.map(([name], index: number) => [name, median(times[index])]);
  return Object.fromEntries(medians) as Record<Name, number>;
}

/** For contenders that should all give what the first one gives. */
export async function raceAlike<Name extends string>(
  runs: Record<Name, Contender['run']>,
  rounds?: number,
): Promise<Record<Name, number>> {
  const entries = Object.entries<Contender['run']>(runs);
  const expected = await entries[0][1]();
  const contenders = entries.map(([name, run]) => [name, { run, expected }]);
  return race(Object.fromEntries(contenders) as Record<Name, Contender>, rounds);
}

/** Changes if any offset does, or their order. */
export function checksum(offsets: ArrayLike<number>): number {
  let sum = offsets.length;
  for (let index = 0; index < offsets.length; index++)
    sum = (Math.imul(sum, 31) + offsets[index]) | 0;
  return sum;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a: number, b: number): number => a - b)[values.length >> 1];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(
    values.reduce((sum: number, value: number) => sum + Math.log(value), 0) / values.length,
  );
}
