// Growth with the haystack, start-up time and download size.

import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import type { Build } from '../build.js';
import { indexOfLoop } from '../by-hand.js';
import type { Job, Peer, Setup } from '../job.js';
import { ROOT, runModule, timeInNewProcess } from '../process.js';
import type { Run } from '../race.js';
import { printHeader, printRow } from '../report.js';
import { cutNeedle, fillWith, type Workload } from '../workload.js';

const SIZES = [6.4e6, 64e6, 640e6];
const HAY = 'some hay with a needle in it, and hay.  ';

export function* footprint({ sources: [source], seed }: Workload): Iterable<Job> {
  const whole = fillWith(Buffer.alloc(Math.max(...SIZES)), source);
  const needle = Buffer.from(cutNeedle(source, 16, seed));
  for (const size of SIZES) {
    const haystack = whole.subarray(0, size);
    yield {
      name: `\`count\` in ${size / 1e6} MB of ${source.name}`,
      expected: (): number => indexOfLoop(haystack, needle).length,
      ours:
        ({ count }: Build): Run =>
        () =>
          count(haystack, needle),
    };
  }
  yield* SIZES.map(addedMemory);
  yield {
    name: 'a whole process: the import and a first search',
    rounds: 41,
    expected: (): number => 2,
    ours:
      ({ folder }: Build): Run =>
      () =>
        runModule(
          folder,
          `import { indexOf } from 'boyer-moore-wasm';
        console.log(JSON.stringify({ result: indexOf(Buffer.from('a needle'), 'needle') }));`,
        ),
    peers: (): Peer[] => [
      {
        name: 'an empty process',
        run: () => runModule(ROOT, 'console.log(JSON.stringify({ result: 2 }))'),
      },
    ],
  };
}

function addedMemory(size: number): Job {
  return {
    name: `a new process: \`count\` in ${size / 1e6} MB, and what that adds to its peak memory`,
    expected: (): number => size / HAY.length,
    ours:
      ({ folder }: Build): Run =>
      () =>
        timeInNewProcess(folder, {
          before: `import { count } from 'boyer-moore-wasm';
            const haystack = Buffer.alloc(${size}, '${HAY}');
            const held = process.memoryUsage.rss();`,
          script: "const result = count(haystack, 'a needle');",
          memoryBase: 'held',
        }),
  };
}

export function printBundleSizes({ build, rival }: Setup): void {
  printHeader('what is imported, with its WebAssembly', 'kB, minified and gzipped');
  for (const { name, folder, coreName } of rival ? [build, rival] : [build])
    for (const imported of [
      `{ compile } from '${coreName}'`,
      "{ indexOf } from 'boyer-moore-wasm'",
      "* from 'boyer-moore-wasm'",
      "* from 'boyer-moore-wasm/set'",
    ]) {
      const { outputFiles } = buildSync({
        stdin: { contents: `export ${imported}`, resolveDir: folder },
        bundle: true,
        minify: true,
        format: 'esm',
        write: false,
      });
      printRow(
        `${name}: \`${imported}\``,
        (gzipSync(outputFiles[0].contents).length / 1000).toFixed(1),
      );
    }
}
