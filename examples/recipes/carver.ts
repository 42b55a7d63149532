// carver.ts IMAGE: copies the pictures and documents in a disk image to the current folder.

import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { searchFile } from 'boyer-moore-wasm/node';
import { compileSet } from 'boyer-moore-wasm/set';

const MAX_SIZE = 100_000_000;
const FORMATS = [
  { extension: 'png', header: '89 50 4e 47 0d 0a 1a 0a', footer: '49 45 4e 44 ae 42 60 82' },
  { extension: 'jpg', header: 'ff d8 ff e? ?? ??', footer: 'ff d9' },
  { extension: 'pdf', header: '25 50 44 46 2d 3? 2e 3?', footer: '25 25 45 4f 46' },
];
const signatures = compileSet(
  FORMATS.flatMap(({ header, footer }): string[] => [header, footer]),
  { encoding: 'hex' },
);

const image = process.argv[2];
// A footer closes the latest header of its format, since a photo holds a thumbnail.
const headers = FORMATS.map((): number[] => []);
for await (const { offset, length, index } of searchFile(image, signatures, { threads: 'auto' })) {
  const format = index >> 1;
  if (index % 2 === 0) headers[format].push(offset);
  const start = index % 2 === 1 ? headers[format].pop() : undefined;
  if (start === undefined || offset - start > MAX_SIZE) continue;
  const name = `${start}.${FORMATS[format].extension}`;
  await pipeline(
    createReadStream(image, { start, end: offset + length - 1 }),
    createWriteStream(name, { flags: 'wx' }),
  );
  console.log(name);
}
