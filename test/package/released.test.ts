// What was written against a release keeps working.

import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { repository, run, succeed } from '../support/processes.js';

const cwd = inject('app');

function compileProgram(name, ...more) {
  const settings = '--strict --module node16 --target es2022 --lib esnext,dom,dom.asynciterable';
  const types = [
    '--skipLibCheck',
    '--types',
    'node',
    '--typeRoots',
    repository('node_modules/@types'),
  ];
  const args = [...settings.split(' '), ...types, ...more, name];
  return succeed(repository('node_modules/.bin/tsc'), args, { cwd });
}

test.each(['0.1.0', '0.2.0', '0.3.0', '0.4.0'])('a program for %s compiles and runs', (version) => {
  cpSync(repository(`test/package/released/${version}.mts`), join(cwd, 'program.mts'));
  compileProgram('program.mts');
  expect(succeed(process.execPath, ['program.mjs'], { cwd })).toBe('done\n');
});

test('a program can add fields of its own to the types of options', () => {
  const program = `
    import { compile } from 'boyer-moore-wasm';
    import { countFile } from 'boyer-moore-wasm/node';
    import { countStream, Scanner, Splitter, searchLines } from 'boyer-moore-wasm/stream';
    declare module 'boyer-moore-wasm' { interface CompileOptions { a?: 1 } }
    declare module 'boyer-moore-wasm/node' { interface FileOptions { b?: 1 } }
    declare module 'boyer-moore-wasm/stream' {
      interface ScannerOptions { c?: 1 }
      interface StreamOptions { d?: 1 }
      interface SplitOptions { e?: 1 }
      interface LineOptions { f?: 1 }
    }
    compile('x', { a: 1 });
    countFile('x', 'x', { a: 1, b: 1 });
    new Scanner('x', { c: 1 });
    countStream([], 'x', { d: 1 });
    new Splitter('x', { e: 1 });
    searchLines([], 'x', { f: 1 });`;
  writeFileSync(join(cwd, 'augmenting.mts'), program);
  expect(compileProgram('augmenting.mts')).toBe('');
});

test("a library can hand on a function's options in its own declarations", () => {
  const program = `
    import { compile } from 'boyer-moore-wasm';
    import { countFile, searchFile, searchFileLines } from 'boyer-moore-wasm/node';
    import { compileSet } from 'boyer-moore-wasm/set';
    import { searchLines } from 'boyer-moore-wasm/stream';
    export const a = (options: Parameters<typeof countFile>[2]) => options ?? {};
    export const b = (options: Parameters<typeof searchFile>[2]) => options ?? {};
    export const c = (options: Parameters<typeof searchFileLines>[2]) => options ?? {};
    export const d = (options: Parameters<typeof searchLines>[2]) => options ?? {};
    export const e = (options: Parameters<typeof compile>[1]) => options ?? {};
    export const f = (options: Parameters<typeof compileSet>[1]) => options ?? {};`;
  writeFileSync(join(cwd, 'library.mts'), program);
  expect(compileProgram('library.mts', '--declaration')).toBe('');
});

const FILES = {
  log: 'aaa\n-x AA\n',
  other: 'none\n',
  lines: 'a\n-',
  cp: Uint8Array.of(32, 0xff),
  list: 'x\r\n\r\nAA\n',
  'tree/leaf': 'a x',
  poem: 'one\ncafé\nthree\n',
  'mixed/a.js': 'x',
  'mixed/b.md': 'x',
  'mixed/deep/c.js': 'x',
};
const MATCH = '{"file":"log","offset":5,"match":"x"}\n';

// Each row has the spellings of one command, its output, and its status if that is not 0.
test.each([
  [['aa log', 'aa log --engine js', 'aa log --engine wasm', 'aa -', 'aa'], '0:aa\n1:aa\n'],
  [['x log other'], 'log:5:x\n'],
  [['-e -x log', '--needle -x log'], '4:-x\n'],
  [['--needle-file lines log'], '2:a\\x0a-\n'],
  [['--hex 2d78 log'], '4:2d78\n'],
  [['-i --no-overlap aa log', '--ignore-case --no-overlap aa log'], '0:aa\n7:AA\n'],
  [['--encoding windows-1251 я cp'], '1:я\n'],
  [['-m 1 aa log', '--max-count 1 aa log'], '0:aa\n'],
  [['-c a log', '--count a log'], '3\n'],
  [['-nc a log'], '1\n'],
  [['-n x log', '--line-number x log', '-n x log --color never'], '2:-x AA\n'],
  [['-l x log other', '--files-with-matches x log other'], 'log\n'],
  [['-q x log', '--quiet x log'], ''],
  [['--json x log'], MATCH],
  [['--json -n x log'], '{"file":"log","line":2,"offset":5,"text":"-x AA"}\n'],
  [['--json -c x log'], '{"file":"log","count":1}\n'],
  [['--json -l x log'], '{"file":"log"}\n'],
  [['--color always x log'], expect.stringContaining('\x1b[')],
  [['--trace one other'], expect.stringContaining('Found at s = 1')],
  [['-h', '--help'], expect.stringMatching(/^Usage: bmsearch/)],
  [['--version'], expect.stringMatching(/\d+\.\d+\.\d+\n$/)],
  [
    ['-e x -e AA log', '--needle-list list log', '-f list log', '-e x --needle-list list log'],
    '5:x\n7:AA\n',
  ],
  [['--json -e none -e x log'], '{"file":"log","offset":5,"match":"x","needle":1}\n'],
  [['-iw aa log', '-i --word aa log'], '7:AA\n'],
  [['-r x tree', '--recursive x tree', '-r x tree/'], 'tree/leaf:2:x\n'],
  [
    ['--threads 2 x log', '--threads auto x log', '--threads=1 x log', '--shard 2/2 x log'],
    '5:x\n',
  ],
  [['--shard 1/2 x log'], '', 1],
  [['--shard 1/2 -n x log', 'x tree'], '', 2],
  [['--hex 2?78 log', '--hex 2d?? log'], '4:2d78\n'],
  [['--ignore-accents cafe poem'], '4:café\n'],
  [
    [
      '--lines caf poem',
      '--lines -Fa --line-buffered caf poem',
      '--lines --fixed-strings --text caf poem',
    ],
    'café\n',
  ],
  [['--lines -c e poem'], '2\n'],
  [['-v caf poem', '--invert-match caf poem'], 'one\nthree\n'],
  [['-n -A 1 caf poem', '-n --after-context=1 caf poem'], '2:café\n3-three\n'],
  [['-n -B1 caf poem', '-n --before-context 1 caf poem'], '1-one\n2:café\n'],
  [['-C 1 caf poem', '--context 1 caf poem'], 'one\ncafé\nthree\n'],
  [
    ['--json -B1 caf poem'],
    '{"file":"poem","line":1,"offset":0,"text":"one","context":true}\n{"file":"poem","line":2,"offset":4,"text":"café"}\n',
  ],
  [
    ['-rl --include *.js x mixed', '-rl --exclude=?.m[a-d] x mixed'],
    'mixed/a.js\nmixed/deep/c.js\n',
  ],
  [['-rl --exclude-dir deep x mixed'], 'mixed/a.js\nmixed/b.md\n'],
  [['-rl --exclude-dir=.* x ./tree', '-l --exclude=.* x ./tree/leaf'], './tree/leaf\n'],
  [['-rl --exclude-dir=tree x tree/', '-l --include=t* x tree/leaf'], '', 1],
  [['-L x log other', '--files-without-match x log other'], 'other\n'],
  [['-H x log', '--with-filename x log'], 'log:5:x\n'],
  [['-h x log other', '--no-filename x log other'], '5:x\n'],
  [['-lZ x log other', '-l --null x log other'], 'log\0'],
  [['--regexp x --file list log', '--color --regexp x -e AA log'], '5:x\n7:AA\n'],
  [['-i --word-regexp aa log', '-iw --colour=never aa log'], '7:AA\n'],
  [['--silent x log'], ''],
  [['absent log'], '', 1],
  [['x absent'], '', 2],
])('bmsearch %j', (spellings, stdout, status = 0) => {
  for (const folder of ['tree', 'mixed/deep']) mkdirSync(join(cwd, folder), { recursive: true });
  for (const [name, content] of Object.entries(FILES)) writeFileSync(join(cwd, name), content);
  for (const args of spellings) {
    const command = join(cwd, 'node_modules/.bin/bmsearch');
    expect(run(command, args.split(' '), { cwd, input: FILES.log })).toMatchObject({
      stdout,
      status,
    });
  }
});
