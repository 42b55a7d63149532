import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loaderBody } from '../../src/kernel/loader-body.js';
import { repository } from '../support/processes.js';

const source = readFileSync(repository('node_modules/@assemblyscript/loader/index.js'), 'utf8');

test.each([
  'export default',
  'postInstantiate(extended',
  'new TextDecoder',
  'Object.hasOwn =',
  'extended = preInstantiate',
  'function instantiateSync',
])('the build stops if the loader no longer has %s', (text) => {
  expect(loaderBody(source)).toContain('function instantiateSync');
  expect(() => loaderBody(source.replaceAll(text, 'other'))).toThrow(/loader no longer has/);
});
