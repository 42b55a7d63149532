import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Calls `use` with a file of `copies` times the bytes, alone in a folder that is then removed. */
export async function withTemporaryFile(
  bytes: Uint8Array,
  copies: number,
  use: (path: string) => void | Promise<void>,
): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'boyer-moore-'));
  try {
    const path = join(folder, 'text');
    for (let copy = 0; copy < copies; copy++) appendFileSync(path, bytes);
    await use(path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
