// Watches and spoils reads of files. It must be imported before the code under test.

import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { promisify } from 'node:util';

export const reads = { maxLength: Infinity, failFrom: Infinity, targets: new Set() };

const original = fs.read;
fs.read = (...args) => original(...args);
fs.read[promisify.custom] = async (descriptor, target, offset, length, position) => {
  reads.targets.add(target.buffer);
  reads.onNext?.();
  reads.onNext = undefined;
  if (position >= reads.failFrom) throw new Error('EIO');
  return promisify(original)(
    descriptor,
    target,
    offset,
    Math.min(length, reads.maxLength),
    position,
  );
};
syncBuiltinESMExports();
