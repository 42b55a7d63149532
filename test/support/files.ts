import { closeSync, openSync, writeSync } from 'node:fs';

/** A file that takes no disk space but for `text` at each of the offsets. */
export function writeSparse(path, text, offsets) {
  const descriptor = openSync(path, 'w');
  for (const offset of offsets) writeSync(descriptor, text, offset);
  closeSync(descriptor);
  return path;
}
