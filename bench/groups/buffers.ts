// The main workload: list every match, for each source and needle length.

import { allocate, count, findAll } from 'boyer-moore-wasm';
import { countWith, loadStringZilla, TheirStreamSearch } from '../peers.js';
import { type Contender, checksum, geometricMean, race } from '../race.js';
import {
  gigabytesPerSecond,
  jobRatios,
  printHeader,
  printRow,
  printSummary,
  times,
} from '../report.js';
import {
  cutNeedle,
  fillWith,
  HAYSTACK_SIZE,
  indexOfLoop,
  NEEDLE_LENGTHS,
  type Workload,
} from '../workload.js';

const CONTENDERS = [
  'findAll',
  'Buffer#indexOf',
  'in place',
  'stringzilla',
  "engine: 'js'",
  'streamsearch',
] as const;
export type ContenderName = (typeof CONTENDERS)[number];
const PAIRS: readonly [ContenderName, ContenderName][] = [
  ['findAll', 'Buffer#indexOf'],
  ['in place', 'stringzilla'],
  ["engine: 'js'", 'streamsearch'],
];

export interface CellResult {
  readonly source: string;
  readonly length: number;
  /** In GB/s; `NaN` for a peer that is absent. */
  readonly speeds: Record<ContenderName, number>;
}

export async function buffers({ sources, seed }: Workload): Promise<CellResult[]> {
  const stringzilla = await loadStringZilla();
  const haystack = Buffer.alloc(HAYSTACK_SIZE);
  const resident = allocate(HAYSTACK_SIZE);
  const cells: CellResult[] = [];
  printHeader('GB/s', 'needle', 'matches', ...CONTENDERS, 'over Buffer#indexOf');
  for (const source of sources) {
    fillWith(haystack, source);
    fillWith(resident, source);
    for (const length of NEEDLE_LENGTHS) {
      const needle = Buffer.from(cutNeedle(source, length, seed));
      const all = indexOfLoop(haystack, needle);
      const listing = (list: () => ArrayLike<number>): Contender => ({
        run: (): number => checksum(list()),
        expected: checksum(all),
      });
      const seconds = await race({
        findAll: listing(() => findAll(haystack, needle)),
        'Buffer#indexOf': listing(() => indexOfLoop(haystack, needle)),
        'in place': listing(() => findAll(resident, needle)),
        ...(stringzilla && {
          stringzilla: {
            run: () => Number(stringzilla.count(haystack, needle, true)),
            expected: all.length,
          },
        }),
        "engine: 'js'": listing(() => findAll(haystack, needle, { engine: 'js' })),
        streamsearch: {
          run: () => countWith(TheirStreamSearch, [haystack], needle),
          expected: indexOfLoop(haystack, needle, length).length,
        },
      } as Record<ContenderName, Contender>);
      const row = CONTENDERS.map((name: ContenderName): number =>
        gigabytesPerSecond(HAYSTACK_SIZE, seconds[name]),
      );
      const speeds = Object.fromEntries(
        CONTENDERS.map((name: ContenderName, index: number) => [name, row[index]]),
      );
      cells.push({ source: source.name, length, speeds: speeds as Record<ContenderName, number> });
      printRow(source.name, `${length}`, `${all.length}`, ...row, times(row[0] / row[1]));
    }
  }
  const means = CONTENDERS.map((name: ContenderName): number =>
    geometricMean(cells.map(({ speeds }) => speeds[name])),
  );
  printRow('geometric mean', '', '', ...means, times(means[0] / means[1]));
  jobRatios.set('the buffer cells', means[0] / means[1]);
  for (const [ours, theirs] of PAIRS) {
    printSummary(
      `${ours} over ${theirs}`,
      cells.map(({ speeds }): number => speeds[ours] / speeds[theirs]),
    );
  }
  await printLimits(haystack.fill(0), resident.fill(0));
  return cells;
}

async function printLimits(zeros: Buffer, residentZeros: Uint8Array): Promise<void> {
  const window = Buffer.alloc(256 * 1024);
  const copy = (): number => {
    let copied = 0;
    while (copied < zeros.length) copied += zeros.copy(window, 0, copied);
    return copied;
  };
  const seconds = await race({
    'a plain copy through a window': { run: copy, expected: zeros.length },
    'a plain scan (memchr)': { run: () => zeros.indexOf(1), expected: -1 },
    'a plain scan in WebAssembly': { run: () => count(residentZeros, 1), expected: 0 },
  });
  printHeader('limit for reading every byte', 'GB/s');
  for (const [name, time] of Object.entries(seconds))
    printRow(name, gigabytesPerSecond(zeros.length, time));
}
