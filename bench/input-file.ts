import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Writes a file of `copies` times the bytes, and gives its path. */
export function writeInput(
  folder: string,
  name: string,
  bytes: Uint8Array | string,
  copies: number = 1,
): string {
  const path = join(folder, name);
  for (let copy = 0; copy < copies; copy++)
    writeFileSync(path, bytes, { flag: copy > 0 ? 'a' : 'w' });
  return path;
}
