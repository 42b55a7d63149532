// Runs the examples in the README and the docs. docs/contributing.md has the conventions.

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { repository, succeed, temporaryFolder } from '../support/processes.js';

const { folder } = temporaryFolder();
const PAGES = [
  'README.md',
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
        JSON.stringify({ dependencies: { 'boyer-moore-wasm': `file:${inject('tarball')}` } }),
      );
      for (const block of blocksOf(page)) {
        if (isRun(block)) (block.language === 'js' ? runModule : runSession)(block.code, cwd);
        if (!block.file) continue;
        mkdirSync(dirname(join(cwd, block.file)), { recursive: true });
        writeFileSync(join(cwd, block.file), block.code);
      }
    });
  }

  test('its links lead somewhere', () => {
    const broken = [...read(page).matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)].filter(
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

const ofPages = (language) =>
  PAGES.flatMap(blocksOf).filter((block) => block.language === language && !block.file);

test.each([
  ['with', 'es2023,dom,dom.asynciterable'],
  ['without', 'es2023'],
])("the examples are strict TypeScript, %s the DOM's types", (_, libraries) => {
  const cwd = inject('app');
  const names = [...ofPages('js'), ...ofPages('ts')]
    .filter(({ code }) => libraries.includes('dom') || !code.includes('document.'))
    .map(({ code }, place) => {
      writeFileSync(join(cwd, `example-${place}.mts`), code);
      return `example-${place}.mts`;
    });
  const settings = `--strict --noEmit --skipLibCheck --module node16 --target es2022 --lib ${libraries} --types node`;
  const args = [...settings.split(' '), '--typeRoots', repository('node_modules/@types'), ...names];
  expect(succeed(repository('node_modules/.bin/tsc'), args, { cwd })).toBe('');
});
