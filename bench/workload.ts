// Haystacks and needles from sources. Free of Node's modules, so that browsers share it.

export const HAYSTACK_SIZE = 64 * 1024 * 1024;
export const NEEDLE_LENGTHS = [4, 8, 16, 32, 64, 256, 1024];

export interface Source {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly isText: boolean;
}

export interface Workload {
  readonly sources: readonly Source[];
  readonly seed: number;
}

/** Gives a function from a bound to an integer below it. */
export function seededRandom(seed: number): (bound: number) => number {
  let state = seed;
  return (bound: number): number => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return Math.floor((((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32) * bound);
  };
}

export function fillWith<Target extends Uint8Array>(target: Target, { bytes }: Source): Target {
  for (let at = 0; at < target.length; at += bytes.length) {
    target.set(bytes.subarray(0, target.length - at), at);
  }
  return target;
}

/** Where a needle is cut from a source that has `size` bytes or code units. */
export function needleStart(size: number, length: number, seed: number): number {
  return seededRandom(seed * 7919 + length * 31 + size)(Math.min(size, HAYSTACK_SIZE) - length);
}

export function cutNeedle({ bytes }: Source, length: number, seed: number): Uint8Array {
  const start = needleStart(bytes.length, length, seed);
  return new Uint8Array(bytes.subarray(start, start + length));
}

/** Every offset, by a loop over the host's own `indexOf`. */
export function indexOfLoop<Needle>(
  haystack: { indexOf(needle: Needle, from: number): number },
  needle: Needle,
  advance: number = 1,
): number[] {
  const offsets: number[] = [];
  for (let at = haystack.indexOf(needle, 0); at >= 0; at = haystack.indexOf(needle, at + advance)) {
    offsets.push(at);
  }
  return offsets;
}

/** The source's words of three letters or more, the commonest first. */
export function wordsByFrequency({ bytes }: Source): string[] {
  const counts = new Map<string, number>();
  for (const word of new TextDecoder().decode(bytes).match(/\p{L}{3,}/gu) ?? [])
    counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]): number => b - a).map(([word]): string => word);
}

export function cut<Bytes extends Uint8Array>(bytes: Bytes, size: number): Bytes[] {
  return Array.from(
    { length: Math.ceil(bytes.length / size) },
    (_: unknown, index: number): Bytes => bytes.subarray(index * size, (index + 1) * size) as Bytes,
  );
}

/** The word that comes closest to so many matches in a GiB of the source. */
export function wordWithCount(source: Source, perGiB: number): string {
  const text = new TextDecoder().decode(source.bytes);
  const wanted = (perGiB * source.bytes.length) / 2 ** 30;
  return wordsByFrequency(source)
    .slice(0, 2000)
    .map((word: string) => ({ word, distance: Math.abs(indexOfLoop(text, word).length - wanted) }))
    .sort((a, b): number => a.distance - b.distance)[0].word;
}
