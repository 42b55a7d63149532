import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { repository, temporaryFolder } from '../support/processes.js';
import { useBrowser } from './browser.js';

const open = useBrowser();
const { write } = temporaryFolder();

/** Shows each text in a row of its own, and gives their markup and how many sets were compiled. */
async function highlight(query, texts) {
  const counting = write(
    'counting.js',
    `import * as real from ${JSON.stringify(repository('dist/esm/set.js'))};
    export const compileSet = (...args) => (globalThis.compiled++, real.compileSet(...args));`,
  );
  const { outputFiles } = buildSync({
    entryPoints: [repository('examples/recipes/highlighter.ts')],
    alias: { 'boyer-moore-wasm/set': counting },
    bundle: true,
    globalName: 'recipe',
    write: false,
  });
  const page = await open('data:text/html,');
  await page.addScriptTag({ content: `var compiled = 0; ${outputFiles[0].text}` });
  return page.evaluate(
    ([query, texts]) => {
      const show = recipe.createHighlighter(query);
      const row = document.createElement('p');
      const rows = texts.map((text) => {
        show(row, text);
        return row.innerHTML;
      });
      return { rows, compiled };
    },
    [query, texts],
  );
}

test('the highlighter ignores case and accents, writes text as text, and compiles once', async () => {
  const texts = ['<b>Crème</b> cafe\u0301!', '<i>plain', ''];
  expect(await highlight(' creme CAFÉ \u0301 <b> afe', texts)).toEqual({
    rows: [
      '<mark>&lt;b&gt;</mark><mark>Crème</mark>&lt;/b&gt; <mark>cafe\u0301</mark>!',
      '&lt;i&gt;plain',
      '',
    ],
    compiled: 1,
  });
  expect((await highlight('', ['plain'])).rows).toEqual(['plain']);
});
