// Runs the differential properties on fresh seeds for a while: npm run fuzz -- [MINUTES]

import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';

const SUITES = [
  'test/set/set',
  'test/set/automaton',
  'test/search/',
  'test/lines/',
  'test/stream/scanner',
  'test/stream/holding-back',
  'test/cli/like-grep',
  'test/text/accents',
  'test/text/wildcards',
  'test/engine/routines',
  'test/engine/search',
  'test/internals/',
  'test/text/ignore-case',
];
/** These try every case of a kind, so another seed would only repeat them. */
const SEEDED_ONLY =
  '^(?!.*(every needle up to|at each place|every cased code point|batch edges|is linear))';

const minutes = Number(process.argv[2] ?? 1);
if (!(minutes > 0)) {
  console.error('Usage: npm run fuzz -- [MINUTES]');
  process.exit(2);
}

const deadline = Date.now() + 60_000 * minutes;
let rounds = 0;
do {
  const seed = `${randomInt(2 ** 31)}`;
  const args = [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--project',
    'full',
    '-t',
    SEEDED_ONLY,
    ...SUITES,
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    env: { ...process.env, TEST_SEED: seed },
    encoding: 'utf8',
  });
  if (status !== 0) {
    console.error(
      `${stdout}${stderr}\nSeed ${seed} fails. Repeat it with: TEST_SEED=${seed} npm run test:full`,
    );
    process.exit(1);
  }
  console.log(`Seed ${seed} passes.`);
  rounds++;
} while (Date.now() < deadline);
console.log(`No failure on ${rounds} seeds.`);
