import { expect, test } from 'vitest';
import { carve } from '../../examples/recipes/carver.js';
import { collect } from '../support/chunks.js';
import { temporaryFolder } from '../support/processes.js';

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
