import { expect, test } from 'vitest';
import { node, repository } from '../support/processes.js';

test.each([
  'streamsearch/test/test.js',
  'busboy/test/test-types-multipart.js',
  'busboy/test/test-types-multipart-charsets.js',
  'busboy/test/test-types-multipart-stream-pause.js',
])('%s passes with our class', (suite) => {
  const swap = repository('test/streamsearch/swap.cjs');
  const { status, stdout, stderr } = node(['--require', swap, repository(`node_modules/${suite}`)]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/pushes: [1-9]/);
});
