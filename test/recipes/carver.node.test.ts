import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { carve } from '../../examples/recipes/carver.js';
import { collect } from '../support/chunks.js';
import { repository, temporaryFolder } from '../support/processes.js';

const { write } = temporaryFolder();

test('the carver finds each file, and one inside another, on every run', async () => {
  const png = Buffer.from('\x89PNG\r\n\x1a\n pixels \xff\xd9 IEND\xaeB`\x82', 'latin1');
  const [thumbnail, photo] = ['ffd8ffdb0010aaffd9', 'ffd8ffe10020ffd8ffdb0010aaffd9bbffd9'].map(
    (hex) => Buffer.from(hex, 'hex'),
  );
  const pdf = Buffer.from('%PDF-1.7 a page %%EOF');
  const bytes = Buffer.concat([Buffer.from('%%EOF'), photo, pdf, Buffer.alloc(77), png]);
  const image = write('disk.img', bytes);
  const found = await collect(carve(image));
  expect(found.map(({ extension, start, end }) => [extension, bytes.subarray(start, end)])).toEqual(
    [
      ['jpg', thumbnail],
      ['jpg', photo],
      ['pdf', pdf],
      ['png', png],
    ],
  );
  expect(await collect(carve(image))).toEqual(found);
});

test.each(['e0', 'e1', 'db', 'c0', 'c4', 'fe'])(
  'a JPEG may start with ff d8 ff %s',
  async (marker) => {
    const image = write(marker, Buffer.from(`0000ffd8ff${marker}0010aaffd900`, 'hex'));
    expect(await collect(carve(image))).toEqual([{ extension: 'jpg', start: 2, end: 11 }]);
  },
);

test('a real PNG is found whole', async () => {
  const png = readFileSync(repository('docs/playground.png'));
  const found = await collect(carve(write('real.img', Buffer.concat([Buffer.alloc(100), png]))));
  expect(found).toEqual([{ extension: 'png', start: 100, end: 100 + png.length }]);
});
