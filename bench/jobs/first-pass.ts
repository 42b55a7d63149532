// A script reads its stream once: each time is that of the first pass in a new process.

import { raceInNewProcesses } from '../process.js';
import { printJob } from '../report.js';
import { withTemporaryFile } from '../temporary-file.js';

const JOBS = [
  {
    job: 'the first pass of `createReplaceStream` (cold)',
    peer: 'replacestream',
    ours: "createReplaceStream('http://', 'https://')",
    theirs: "peer('http://', 'https://')",
  },
  {
    job: 'the first pass of `createSplitStream` with `text` (cold)',
    peer: 'split2',
    ours: "createSplitStream('\\n', { text: true, dropEmptyLast: true })",
    theirs: 'peer()',
  },
];

export function firstPasses(bytes: Buffer): Promise<void> {
  return withTemporaryFile(bytes, 1, (path: string): void => {
    for (const { job, peer, ours, theirs } of JOBS) {
      const before = `import { readFileSync } from 'node:fs';
        import { Readable, Writable } from 'node:stream';
        import { pipeline } from 'node:stream/promises';
        import { createReplaceStream, createSplitStream } from 'boyer-moore-wasm/node';
        import peer from '${peer}';
        const bytes = readFileSync(${JSON.stringify(path)});
        const chunks = [];
        for (let at = 0; at < bytes.length; at += 65536) chunks.push(bytes.subarray(at, at + 65536));`;
      const pass = (transform: string): string => `let result = 0;
        const sink = new Writable({ objectMode: true, write(piece, _, done) { result += piece.length; done(); } });
        await pipeline(Readable.from(chunks), ${transform}, sink);`;
      printJob(
        job,
        `\`${peer}\``,
        raceInNewProcesses(before, { ours: pass(ours), theirs: pass(theirs) }),
      );
    }
  });
}
