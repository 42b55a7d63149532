// Pipes and the command, on each host that has them.

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { found } from '../cli/command.js';
import { run } from '../support/processes.js';
import { app, SERVERS, write } from './launchers.js';

const counter = write(
  'count-pipe.mjs',
  `import { countFile } from 'boyer-moore-wasm/node';
  const [path, milliseconds] = process.argv.slice(2);
  const signal = milliseconds ? AbortSignal.timeout(Number(milliseconds)) : undefined;
  console.log(String(await countFile(path, '7', { signal }).catch((error) => error.name)));`,
);
mkdirSync(join(app, 'tree/é'), { recursive: true });
write('tree/a', 'x\n');
write('tree/é/b', 'y\nx\n');

describe.each(SERVERS)('%s', (_, program, args) => {
  /** `$pipe` is a new named pipe. Deno opens /dev/fd only if it is allowed everything. */
  function shell(script) {
    const host = [program, ...args.filter((flag) => !flag.startsWith('--allow'))];
    if (host.includes('run')) host.push('--allow-all');
    const setUp = `host=("$@"); pipe=$(mktemp -u pipe.XXXXXX); mkfifo $pipe
      count() { timeout 20 "\${host[@]}" ${counter} "$@"; }
      bmsearch() { timeout 20 "\${host[@]}" node_modules/boyer-moore-wasm/dist/cjs/bmsearch.js "$@"; }`;
    return run('bash', ['-c', `${setUp}; ${script}`, 'bash', ...host], { cwd: app });
  }

  test.each([
    ['count <(seq 99999)', '50000'],
    ['count <(true)', '0'],
    ['(sleep 0.3; echo 7; sleep 0.1; echo 77) > $pipe & count $pipe', '3'],
    ['(sleep 0.3; : > $pipe) & count $pipe', '0'],
    [': > $pipe & count $pipe', '0'],
    ['count $pipe 50', 'TimeoutError'],
    ['exec 3<> $pipe; count $pipe 50', 'TimeoutError'],
    ['bmsearch -q absent <(echo x); echo $?', '1'],
    ['seq 99999 > $pipe & bmsearch -n 99999 $pipe', '99999:99999'],
    ['seq 99999 | bmsearch -c 7', '50000'],
    ['bmsearch -n x < tree/é/b', '2:x'],
    ['bmsearch -rn x tree', 'tree/a:1:x\ntree/é/b:2:x'],
    ['yes | bmsearch y | head -1', '0:y'],
  ])('%s', (script, printed) => {
    expect(shell(script)).toEqual(found(`${printed}\n`));
  });
});
