import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { run } from '../support/processes.js';
import { COMMAND, found, setUp } from './command.js';

const { folder, write, spawned } = setUp();
const shell = (script, env = {}) =>
  run('bash', ['-c', script], {
    cwd: folder,
    env: { ...process.env, NO_COLOR: '', TERM: 'xterm', B: COMMAND, ...env },
  });

test('a closed pipe ends it quietly, on endless input too', () => {
  expect(shell('yes | ("$B" y; echo $? > status) | head -1; cat status')).toEqual(
    found('0:y\n0\n'),
  );
});

test('-q and -m do not wait for the rest of the input', () => {
  expect(shell('yes | "$B" -q y && yes | "$B" -n -m2 y')).toEqual(found('1:y\n2:y\n'));
});

test('a slow reader holds the search back', async () => {
  const child = spawn(process.execPath, [COMMAND, 'a']);
  child.stdin.on('error', () => {});
  const input = Buffer.alloc(8 * 2 ** 20, 'a');
  let wasTaken = false;
  child.stdin.write(input, (error) => (wasTaken = !error));
  await once(child.stdout, 'readable');
  await setTimeout(2000);
  expect(wasTaken).toBe(false);
  child.stdout.destroy();
  expect((await once(child, 'exit'))[0]).toBe(0);
});

test('a match is printed while its pipe is still open', async () => {
  const child = spawn(process.execPath, [COMMAND, '-n', 'needle']);
  child.stdin.write('a needle\n');
  expect(String((await once(child.stdout, 'data'))[0])).toBe('1:a needle\n');
  child.stdin.end();
});

test('a needle with a line feed is found while its pipe is still open', async () => {
  const child = spawn(process.execPath, [COMMAND, '-q', '-e', 'ready\n', '-e', 'a longer needle']);
  child.stdin.write('server ready\r\n');
  expect((await once(child, 'exit'))[0]).toBe(0);
});

describe.runIf(existsSync('/dev/full'))('on Linux', () => {
  write('text', 'a needle');
  const inTerminal = (script, env) =>
    shell(`script -qec '${script}' /dev/null`, { SHELL: '/bin/bash', ...env }).stdout;

  test('pipes given by name, and a redirected file', () => {
    expect(
      shell('"$B" needle <(cat text); cat text | "$B" needle /dev/stdin; "$B" needle < text'),
    ).toEqual(found('2:needle\n'.repeat(3)));
  });

  test('a full disk is an error', () => {
    expect(shell('"$B" needle text > /dev/full')).toEqual({
      status: 2,
      stdout: '',
      stderr: 'bmsearch: cannot write: no space left on device\n',
    });
  });

  test('output that is cut short is an error', () => {
    write('pears', 'pear\n'.repeat(2500));
    expect(shell('ulimit -f 4; "$B" pear pears > cut')).toEqual({
      status: 2,
      stdout: '',
      stderr: 'bmsearch: cannot write: file too large\n',
    });
  });

  test('the output is never searched, under any name', () => {
    const script =
      'touch out; ln out alias; "$B" needle text out alias - >> out < out; echo $?; cat out';
    const skipped = ['out', 'alias', '(standard input)'].map(
      (name) => `bmsearch: ${name}: is also the output, so it is skipped\n`,
    );
    expect(shell(script)).toEqual({
      status: 0,
      stdout: '2\ntext:2:needle\n',
      stderr: skipped.join(''),
    });
  });

  test('a needle that is not UTF-8 is refused with its cause, and U+FFFD itself is not', () => {
    expect(shell(`"$B" $'\\x89PNG' text`)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/not UTF-8.*--hex\n$/),
    });
    expect(spawned(['\ufffd'], 'a\ufffd')).toEqual(found('1:\ufffd\n'));
  });

  test.runIf(process.platform === 'linux')(
    'arguments that decode alike keep their own bytes',
    () => {
      const files = `printf 'x\\n\\nx\\n' > $'\\xfe'; printf 'y\\n' > $'\\xff'; printf 'x\\n' > $'\\xfd'`;
      expect(shell(`${files}; "$B" -hc x $'\\xfe' $'\\xff'`)).toEqual(found('2\n0\n'));
      for (const list of [
        `--needle-list $'\\xfd'`,
        `--needle-list=$'\\xfd'`,
        `-cf$'\\xfd'`,
        `-cf $'\\xfd'`,
      ])
        expect(shell(`"$B" -hc ${list} $'\\xff' $'\\xfe'`)).toEqual(found('0\n2\n'));
      expect(shell(`"$B" -A0 --group-separator=$'\\xff' x $'\\xfe' | od -An -tx1`)).toEqual(
        found(' 78 0a ff 0a 78 0a\n'),
      );
    },
  );

  test('a terminal gets colour unless NO_COLOR is set', () => {
    expect(inTerminal('"$B" needle text')).toContain('\x1b[1;31mneedle');
    expect(inTerminal('"$B" needle text', { NO_COLOR: '1' })).toBe('2:needle\r\n');
  });

  test('line mode escapes and cuts only what reaches a terminal', () => {
    write('unsafe', `a\x1b[2J${'.'.repeat(3000)}\n`);
    expect(inTerminal('"$B" --lines a unsafe', { NO_COLOR: '1' })).toBe(
      `a\\x1b[2J${'.'.repeat(124)}…\r\n`,
    );
    expect(shell('"$B" --lines a unsafe | cmp - unsafe').status).toBe(0);
  });

  test('on a terminal, -o loses no match of a long line, and a separator is escaped', () => {
    write('far', `a\x07${'.'.repeat(3000)}a\x07\nx\na\x07\n`);
    const script = '"$B" -ob -A0 --group-separator "$BELL" "a$BELL" far';
    expect(inTerminal(script, { NO_COLOR: '1', BELL: '\x07' })).toBe(
      '0:a\\x07\r\n3002:a\\x07\r\n\\x07\r\n3007:a\\x07\r\n',
    );
  });

  test('a long search shows progress on a terminal alone, and clears it', () => {
    const slow = '(cat text; sleep 3) | "$B" -c needle';
    const shown = inTerminal(`(${slow}) 2>&1 | cat > piped & ${slow}; wait`);
    expect(shown).toContain('0 MB, 1 found in (standard input)');
    expect(shown.endsWith('\r\x1b[K1\r\n')).toBe(true);
    expect(shell('cat piped')).toEqual(found('1\n'));
  });
});
