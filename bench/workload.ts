// Haystacks and needles from sources. Free of Node's modules, so that browsers share it.

import { indexOfLoop } from './by-hand.js';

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

/** The first sources that are text: English, Russian and so on, or a user's files. */
export function firstTexts({ sources }: Workload, count: number = Infinity): Source[] {
  const texts = sources.filter(({ isText }: Source): boolean => isText).slice(0, count);
  if (texts.length === 0) console.log('Jobs that need a source of UTF-8 text are left out.');
  return texts;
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

/** So many bytes of the source, as a flat string. */
export function textOf(source: Source, size: number): string {
  return new TextDecoder().decode(fillWith(new Uint8Array(size), source));
}

/** Where a needle is cut from a source that has `size` bytes or code units. */
export function needleStart(size: number, length: number, seed: number): number {
  return seededRandom(seed * 7919 + length * 31 + size)(Math.min(size, HAYSTACK_SIZE) - length);
}

export function cutNeedle({ bytes }: Source, length: number, seed: number): Uint8Array {
  const start = needleStart(bytes.length, length, seed);
  return new Uint8Array(bytes.subarray(start, start + length));
}

/** The source's words of three letters or more, the commonest first. */
export function wordsByFrequency({ bytes }: Source): string[] {
  const counts = new Map<string, number>();
  for (const word of new TextDecoder().decode(bytes).match(/\p{L}{3,}/gu) ?? [])
    counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]): number => b - a).map(([word]): string => word);
}

/** The commonest word of three letters or more: "the", in English. */
export function commonWord(source: Source): string {
  return wordsByFrequency(source)[0];
}

export function cut<Bytes extends Uint8Array>(bytes: Bytes, size: number): Bytes[] {
  return Array.from(
    { length: Math.ceil(bytes.length / size) },
    (_: unknown, index: number): Bytes => bytes.subarray(index * size, (index + 1) * size) as Bytes,
  );
}

/** The word that comes closest to so many matches in a GiB of the source. */
function wordWithCount(source: Source, perGiB: number): string {
  const text = new TextDecoder().decode(source.bytes);
  const wanted = (perGiB * source.bytes.length) / 2 ** 30;
  return wordsByFrequency(source)
    .slice(0, 2000)
    .map((word: string) => ({ word, distance: Math.abs(indexOfLoop(text, word).length - wanted) }))
    .sort((a, b): number => a.distance - b.distance)[0].word;
}

/** A rare and a common word, by their matches in a GiB: 30,000 and 3 million. */
export function rareAndCommon(source: Source): [rare: string, common: string] {
  return [wordWithCount(source, 30_000), wordWithCount(source, 3_000_000)];
}

/** 4 KiB of a text, with a word of it in them. */
export function pageAround(text: Buffer, word: string): Buffer {
  const start = Math.max(text.indexOf(word) - 2048, 0);
  return text.subarray(start, start + 4096);
}
