// Growth with the haystack, start-up time and download size.

import { gzipSync } from 'node:zlib';
import { count } from 'boyer-moore-wasm';
import { buildSync } from 'esbuild';
import { ROOT, runModule } from '../process.js';
import { race } from '../race.js';
import { gigabytesPerSecond, printHeader, printRow } from '../report.js';
import { cutNeedle, fillWith, indexOfLoop, type Workload } from '../workload.js';

const SIZES = [6.4e6, 64e6, 640e6];

export async function footprint(workload: Workload): Promise<void> {
  await scaling(workload);
  await startUp();
  const { outputFiles } = buildSync({
    stdin: { contents: "export * from 'boyer-moore-wasm'", resolveDir: ROOT },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  printHeader('main entry with its WebAssembly', 'kB');
  printRow('bundled, minified and gzipped', gzipSync(outputFiles[0].contents).length / 1000);
}

async function scaling({ sources: [source], seed }: Workload): Promise<void> {
  const whole = fillWith(Buffer.alloc(Math.max(...SIZES)), source);
  const needle = Buffer.from(cutNeedle(source, 16, seed));
  printHeader(`count in ${source.name}, MB`, 'ms', 'GB/s', 'MB of memory added');
  for (const size of SIZES) {
    const haystack = whole.subarray(0, size);
    const expected = indexOfLoop(haystack, needle).length;
    const { seconds } = await race(
      { seconds: { run: () => count(haystack, needle), expected } },
      9,
    );
    printRow(
      size / 1e6,
      seconds * 1000,
      gigabytesPerSecond(size, seconds),
      addedMemory(size) / 1e6,
    );
  }
}

/** How far a search raises the peak memory of a fresh process that already holds the haystack. */
function addedMemory(size: number): number {
  return runModule(`import { count } from 'boyer-moore-wasm';
    const haystack = Buffer.alloc(${size}, 'some hay with a needle in it, and more hay. ');
    const before = process.memoryUsage.rss();
    count(haystack, 'a needle');
    console.log(process.resourceUsage().maxRSS * 1024 - before);`) as number;
}

async function startUp(): Promise<void> {
  const printing = (source: string) => ({
    run: (): number => runModule(source) as number,
    expected: 2,
  });
  const { empty, first } = await race(
    {
      empty: printing('console.log(2)'),
      first: printing(
        "import { indexOf } from 'boyer-moore-wasm'; console.log(indexOf(Buffer.from('a needle'), 'needle'))",
      ),
    },
    41,
  );
  printHeader('whole process, ms', 'empty', 'import and first search', 'difference');
  printRow(
    'start-up',
    ...[empty, first, first - empty].map((seconds: number): number => seconds * 1000),
  );
}
