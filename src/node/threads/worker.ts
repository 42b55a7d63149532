// A worker thread's program. It is bundled into a file of its own.

import { on } from 'node:events';
import { fstatSync } from 'node:fs';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Query } from '../../query/query.js';
import { SET_COMPILER } from '../../set/compile.js';
import { type Assignment, type PartOrder, searchPart } from './part.js';

const port = parentPort as MessagePort;
const { descriptor, inode, needles, options } = workerData as Assignment;
// In Deno each thread has descriptors of its own. A worker that fails before it is ready is left out.
if (fstatSync(descriptor).ino !== inode) throw new Error('threads do not share files here');
const query = new Query(needles, options, Array.isArray(needles) ? SET_COMPILER : undefined);
// It is ready only once it has compiled.
query.finderForBytes();
const settings = { descriptor, mayBlock: true, engine: query.engine };

async function answerAll(): Promise<void> {
  for await (const [order] of on(port, 'message')) {
    const result = await searchPart(settings, query, order as PartOrder);
    const buffers = [result.offsets.buffer, result.lengths.buffer, result.indexes.buffer];
    port.postMessage(result, buffers as ArrayBuffer[]);
  }
}

// An error ends the thread, and reaches its owner so.
answerAll().catch((error: unknown): void =>
  process.nextTick((): never => {
    throw error;
  }),
);
port.postMessage('ready');
