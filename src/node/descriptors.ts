// Opening and closing a file, on this thread or on Node's others.
//
// A pipe or a device may keep a call waiting, and nothing can interrupt a thread that waits. So the library reads those
// with O_NONBLOCK. A named pipe then reads as ended until its first writer has come, which has to be waited for.

import { close, closeSync, constants, fstat, fstatSync, open, openSync, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { quietly } from '../stream/source.js';

const { O_RDONLY, O_RDWR, O_NONBLOCK = 0 } = constants;
const openWith = promisify(open);

const BLOCKING = {
  open: (path: string): number => openSync(path, O_RDONLY),
  stat: fstatSync,
  close: closeSync,
};
const THREADED = {
  open: (path: string): Promise<number> => (watchesPipes() ? openAtOnce : openAfterWriter)(path),
  stat: promisify(fstat),
  close: promisify(close),
};

export function callsFor(mayBlock: boolean): typeof BLOCKING | typeof THREADED {
  return mayBlock ? BLOCKING : THREADED;
}

/** Whether a `Socket` can wait for a pipe's writer. In Bun and Deno it takes no descriptor, and on macOS it misses the end. */
export function watchesPipes(): boolean {
  return process.platform === 'linux' && !('Bun' in globalThis || 'Deno' in globalThis);
}

function openAtOnce(path: string): Promise<number> {
  return openWith(path, O_RDONLY | O_NONBLOCK).catch((error: NodeJS.ErrnoException) => {
    // Another process has a lease on the file, which the system asks it to give up.
    if (error.code === 'EAGAIN') return openWith(path, O_RDONLY);
    throw error;
  });
}

/** A plain `open` waits for a named pipe's writer. O_NONBLOCK cannot be set afterwards, so the file is opened again. */
async function openAfterWriter(path: string): Promise<number> {
  const opened = [await openWith(path, O_RDONLY)];
  // If the path no longer leads to the same file, the first descriptor still does.
  await quietly(async (): Promise<void> => {
    const first = await THREADED.stat(opened[0]);
    if (first.isFile()) return;
    opened.push(await openWith(path, O_RDONLY | O_NONBLOCK));
    const second = await THREADED.stat(opened[1]);
    if (second.dev === first.dev && second.ino === first.ino) opened.reverse();
  });
  if (opened.length > 1) await THREADED.close(opened[1]);
  return opened[0];
}

/** Ends such a wait, by being the writer until `opening` settles. Gives `false` if it cannot, and the wait goes on. */
export function stopWaiting(path: string, opening: Promise<unknown>): boolean {
  try {
    // On this thread, since all of the others may be waiting too.
    if (watchesPipes() || !statSync(path).isFIFO()) return true;
    const writer = openSync(path, O_RDWR | O_NONBLOCK);
    quietly(() => opening).then((): void => closeSync(writer));
    return true;
  } catch {
    return false;
  }
}
