// Times contenders against each other. They take turns, so that a noisy moment slows all of them;
// mitata and tinybench finish one contender before they start the next.

export interface Outcome {
  /** A number that sums up what was found. */
  readonly result: number;
  /** A run in another process may time itself, to leave out the start of that process. */
  readonly seconds?: number;
  readonly megabytes?: number;
}

/** Does a job once. A bare number is the result. */
export type Run = () => number | Outcome | Promise<number | Outcome>;

export interface Contender {
  readonly name: string;
  readonly run: Run;
  /** The right result. The contenders that have none must agree with each other. */
  readonly expected?: number | undefined;
}

export type Timing = Outcome & { readonly seconds: number };

/** V8 needs some thousands of calls to compile a job, and a short one makes few in a round. */
const WARM_UP_MILLISECONDS = 250;

/** Gives each contender's rounds, after one or more to warm up. Throws if any result is wrong. */
export async function race(contenders: readonly Contender[], rounds: number): Promise<Timing[][]> {
  const agreeing = contenders.filter(({ expected }: Contender): boolean => expected === undefined);
  if (agreeing.length === 1) throw new Error(`nothing checks the result of ${agreeing[0].name}`);
  const turns = [...contenders.entries()];
  let agreed: number | undefined;
  const runRound = async (): Promise<Timing[]> => {
    const timings: Timing[] = [];
    for (const [index, { name, run, expected }] of turns) {
      const { result } = (timings[index] = await time(name, run));
      const right = expected ?? (agreed ??= result);
      if (result !== right) throw new Error(`${name} gave ${result}, not ${right}`);
    }
    // A run inherits caches and garbage from the one before it, so none is always first.
    turns.reverse();
    return timings;
  };
  const warmAt = performance.now() + WARM_UP_MILLISECONDS;
  do await runRound();
  while (performance.now() < warmAt);
  const all: Timing[][] = [];
  while (all.length < rounds) all.push(await runRound());
  return contenders.map((_: Contender, index: number): Timing[] =>
    all.map((round: Timing[]): Timing => round[index]),
  );
}

/**
 * The round in which the ratio of the two times is the median, or without `theirs` our own time. A
 * shared machine can run at half speed for a while, and that slows both runs of one round alike.
 */
export function medianRound(ours: readonly Timing[], theirs?: readonly Timing[]): number {
  const ratioIn = (round: number): number => ours[round].seconds / (theirs?.[round].seconds ?? 1);
  const rounds = [...ours.keys()].sort((a: number, b: number): number => ratioIn(a) - ratioIn(b));
  return rounds[rounds.length >> 1];
}

async function time(name: string, run: Run): Promise<Timing> {
  try {
    const start = performance.now();
    const outcome = await run();
    const seconds = (performance.now() - start) / 1000;
    return typeof outcome === 'number' ? { result: outcome, seconds } : { seconds, ...outcome };
  } catch (cause) {
    throw new Error(`${name} threw ${cause}`, { cause });
  }
}

/** Changes if any offset does, or their order. */
export function checksum(offsets: ArrayLike<number>): number {
  let sum = offsets.length;
  for (let index = 0; index < offsets.length; index++)
    sum = (Math.imul(sum, 31) + offsets[index]) | 0;
  return sum;
}

export function sumOf<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  let sum = 0;
  for (let index = 0; index < items.length; index++) sum += measure(items[index]);
  return sum;
}

/**
 * Sums up a text by its length and some evenly spaced units: reading all would outweigh the job.
 * Reading any makes the host join a string that it has kept in pieces.
 */
export function digest(text: string | Uint8Array, samples: number): number {
  let sum = text.length;
  for (let sample = 0; sample < samples && text.length > 0; sample++) {
    const at = Math.floor((text.length * (sample + 0.5)) / samples);
    sum += typeof text === 'string' ? text.charCodeAt(at) : text[at];
  }
  return sum;
}
