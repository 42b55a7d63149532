import { searchFile } from 'boyer-moore-wasm/node';
import { compileSet } from 'boyer-moore-wasm/set';

export interface Carving {
  readonly extension: string;
  readonly start: number;
  /** Just past its last byte. */
  readonly end: number;
}

/** A header and a footer that are farther apart are taken for chance. */
const MAX_SIZE = 100_000_000;
const SIGNATURES = [
  ['png', 'header', '89 50 4e 47 0d 0a 1a 0a'],
  ['png', 'footer', '49 45 4e 44 ae 42 60 82'],
  ['jpg', 'header', 'ff d8 ff e?'], // JFIF, Exif and other metadata
  ['jpg', 'header', 'ff d8 ff db'], // a quantisation table
  ['jpg', 'header', 'ff d8 ff c?'], // a frame or a Huffman table
  ['jpg', 'header', 'ff d8 ff fe'], // a comment
  ['jpg', 'footer', 'ff d9'],
  ['pdf', 'header', '25 50 44 46 2d 3? 2e 3?'],
  ['pdf', 'footer', '25 25 45 4f 46'],
];
const NEEDLES = compileSet(
  SIGNATURES.map(([, , hex]: string[]): string => hex),
  { encoding: 'hex' },
);

/** Gives the place of each picture and document in a disk image, in the order of their ends. */
export async function* carve(path: string): AsyncGenerator<Carving> {
  const openHeaders: Record<string, number[]> = {};
  for await (const { offset, length, index } of searchFile(path, NEEDLES, { threads: 'auto' })) {
    const [extension, role] = SIGNATURES[index];
    const headers = (openHeaders[extension] ??= []);
    if (role === 'header') headers.push(offset);
    // A footer closes the latest header of its format, since a photo holds a thumbnail.
    const start = role === 'footer' ? headers.pop() : undefined;
    if (start !== undefined && offset - start <= MAX_SIZE)
      yield { extension, start, end: offset + length };
  }
}
