import { expect, test } from 'vitest';
import { repository, succeed } from '../support/processes.js';
import { useBrowser } from './browser.js';

const open = useBrowser();

test('the highlighter ignores case and accents, and writes text as text', async () => {
  const page = await open('data:text/html,<p>');
  const args = ['examples/recipes/highlighter.ts', '--bundle', '--global-name=recipe'];
  await page.addScriptTag({ content: succeed(repository('node_modules/.bin/esbuild'), args) });
  const html = (text, query) =>
    page.$eval(
      'p',
      (target, args) => {
        recipe.highlight(target, ...args);
        return target.innerHTML;
      },
      [text, query],
    );
  expect(await html('<b>Crème</b> cafe\u0301', ' creme CAFÉ \u0301 <b> afe')).toBe(
    '<mark>&lt;b&gt;</mark><mark>Crème</mark>&lt;/b&gt; <mark>cafe\u0301</mark>',
  );
  expect(await html('plain', '')).toBe('plain');
});
