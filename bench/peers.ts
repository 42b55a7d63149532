import { createRequire } from 'node:module';

export type StreamSearchClass = new (
  needle: Buffer | string,
  callback: (isMatch: boolean) => void,
) => { push(chunk: Buffer): unknown; matches: number };

interface StringZilla {
  count(haystack: Buffer, needle: Buffer, overlap: boolean): bigint;
}

export const TheirStreamSearch: StreamSearchClass = createRequire(import.meta.url)('streamsearch');

/** A native build, so it is no dependency of the project. */
export async function loadStringZilla(): Promise<StringZilla | undefined> {
  const name = 'stringzilla';
  try {
    return (await import(name)).default;
  } catch {
    console.log('stringzilla is absent. To race it too: npm install --no-save stringzilla@4');
    return undefined;
  }
}

/** Counts matches that do not overlap, which is all that the class can find. */
export function countWith(
  StreamSearch: StreamSearchClass,
  chunks: Buffer[],
  needle: Uint8Array,
): number {
  const search = new StreamSearch(Buffer.from(needle), (): void => {});
  for (const chunk of chunks) search.push(chunk);
  return search.matches;
}
