import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export async function withTemporaryFolder<Result>(
  use: (folder: string) => Result | Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'boyer-moore-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Calls `use` with a file of `copies` times the bytes, alone in a folder that is then removed. */
export function withTemporaryFile(
  bytes: Uint8Array,
  copies: number,
  use: (path: string) => void | Promise<void>,
): Promise<void> {
  return withTemporaryFolder((folder: string) => {
    const path = join(folder, 'text');
    for (let copy = 0; copy < copies; copy++) appendFileSync(path, bytes);
    return use(path);
  });
}
