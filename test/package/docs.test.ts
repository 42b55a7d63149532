// Runs the examples in the README and the docs. docs/contributing.md has the conventions.

import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, inject, test } from 'vitest';
import { repository, succeed, temporaryFolder } from '../support/processes.js';

const { folder } = temporaryFolder();
const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(repository('docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
const read = (page) => readFileSync(repository(page), 'utf8');
const blocksOf = (page) =>
  [...read(page).matchAll(/^```(\w+) ?(\S*)\n(.*?)^```$/gms)].map(([, language, file, code]) => ({
    language,
    file,
    code,
  }));
const isRun = ({ language, file }) => !file && (language === 'js' || language === 'console');

function runModule(code, cwd) {
  const expected = [...code.matchAll(/console\.log\(.*; \/\/ (.*\n)/g)].map(([, line]) => line);
  expect(expected).not.toEqual([]);
  const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined };
  expect(succeed(process.execPath, ['--input-type=module', '-e', code], { cwd, env })).toBe(
    expected.join(''),
  );
}

function runSession(code, cwd) {
  const commands = code.match(/(?<=^\$ ).*/gm).join('\n');
  expect(succeed('bash', ['-ec', commands], { cwd })).toBe(code.replace(/^\$ .*\n/gm, ''));
}

describe.each(PAGES)('%s', (page) => {
  if (blocksOf(page).some(isRun)) {
    test('its examples print what it says', () => {
      const cwd = join(folder, page);
      cpSync(inject('app'), cwd, { recursive: true, verbatimSymlinks: true });
      writeFileSync(
        join(cwd, 'package.json'),
        JSON.stringify({
          type: 'module',
          dependencies: { 'boyer-moore-wasm': `file:${inject('tarball')}` },
        }),
      );
      for (const block of blocksOf(page)) {
        if (isRun(block)) (block.language === 'js' ? runModule : runSession)(block.code, cwd);
        if (!block.file) continue;
        mkdirSync(dirname(join(cwd, block.file)), { recursive: true });
        // Node 20 runs no TypeScript, so examples import what a compiler makes of it.
        const { code } =
          block.language === 'ts' ? transformSync(block.code, { loader: 'ts' }) : block;
        writeFileSync(join(cwd, block.file.replace(/\.ts$/, '.js')), code);
      }
    });
  }

  test('its links lead somewhere', () => {
    const prose = read(page).replace(/^```.*?^```$/gms, '');
    const broken = [...prose.matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].filter(
      ([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        if (!existsSync(repository(target))) return true;
        const slugs = () =>
          read(target)
            .match(/(?<=^#+ ).*/gm)
            .map((title) =>
              title
                .toLowerCase()
                .replace(/[^\w -]/g, '')
                .replaceAll(' ', '-'),
            );
        return anchor !== undefined && !slugs().includes(anchor);
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test('the page of recipes shows each as it is', () => {
  const shown = blocksOf('docs/recipes.md').filter(({ file }) => file);
  expect(Object.fromEntries(shown.map(({ file, code }) => [file, code]))).toEqual(
    Object.fromEntries(
      readdirSync(repository('examples/recipes')).map((name) => [
        name,
        read(`examples/recipes/${name}`),
      ]),
    ),
  );
});

test.each([
  ['with', 'es2023,dom,dom.asynciterable'],
  ['without', 'es2023'],
])("the examples are strict TypeScript, %s the DOM's types", (_, libraries) => {
  const cwd = join(folder, libraries);
  cpSync(inject('app'), cwd, { recursive: true, verbatimSymlinks: true });
  symlinkSync(repository('node_modules/@logdna'), join(cwd, 'node_modules/@logdna'));
  const names = PAGES.flatMap(blocksOf)
    .filter(({ language, file }) => language === 'ts' || (language === 'js' && !file))
    .filter(({ code }) => libraries.includes('dom') || !code.includes('document.'))
    .map(({ code, file }, place) => {
      const name = file || `example-${place}.mts`;
      writeFileSync(join(cwd, name), code);
      return name;
    });
  const settings = `--strict --noEmit --skipLibCheck --module node16 --target es2022 --lib ${libraries} --types node`;
  const args = [...settings.split(' '), '--typeRoots', repository('node_modules/@types'), ...names];
  expect(succeed(repository('node_modules/.bin/tsc'), args, { cwd })).toBe('');
});
