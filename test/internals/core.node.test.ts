import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inline, readInlined } from '../../src/core/inlined.js';
import { VERSION } from '../../src/core/needle.js';
import { repository } from '../support/processes.js';

const read = (path) => readFileSync(repository(path), 'utf8');

test.each([
  ['src/core', '../types.js'],
  ['assembly/core', '../../src/core/layout'],
])('%s imports nothing from outside but %s', (folder, allowed) => {
  const imports = readdirSync(repository(folder)).flatMap((name) =>
    Array.from(read(`${folder}/${name}`).matchAll(/from '(\.\.[^']*)'/g), ([, path]) => path),
  );
  expect(new Set(imports)).toEqual(new Set([allowed]));
});

test("the version by which copies know each other is the package's", () => {
  expect(VERSION).toBe(JSON.parse(read('package.json')).version);
});

test('every byte is inlined as printable ASCII, and read back', () => {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  expect(inline(bytes)).toMatch(/^[ -~]+$/);
  expect(readInlined(inline(bytes))).toEqual(bytes);
});
