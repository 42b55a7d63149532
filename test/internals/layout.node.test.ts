import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import * as layout from '../../src/core/layout.js';

/** `useWasmModule` trusts the version, so a changed layout needs a new version and a new entry here. */
const FINGERPRINTS = {
  6: 'c7983f728b21349a',
  7: '10b4d10e7dfeee9e',
  8: 'dbd1e8b2ce234241',
  9: '21a352c355a6b1b8',
  10: '21ee2d8075e27220',
  11: '0bb7e6f0aea33a4d',
};

test('the layout is the one that its version stands for', () => {
  const constants = JSON.stringify(Object.entries(layout).sort());
  const fingerprint = createHash('sha256').update(constants).digest('hex').slice(0, 16);
  expect(fingerprint).toBe(FINGERPRINTS[layout.LAYOUT_VERSION]);
});
