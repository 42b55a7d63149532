// Opens the page of jobs in Chromium, and shows its console in the terminal.

import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { type ConsoleMessage, chromium, type Route } from 'playwright';
import { findChromium } from '../../test/support/chromium.js';
import { type Build, entryPaths } from '../build.js';
import { writeInput } from '../input-file.js';
import type { Results, Setup } from '../job.js';
import { ROOT } from '../process.js';
import { fillWith, firstTexts, HAYSTACK_SIZE, type Source, type Workload } from '../workload.js';

/** Cross-origin isolation gives a page its precise clock. */
const HEADERS = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

export async function raceInChromium(
  workload: Workload,
  folder: string,
  setup: Setup,
): Promise<Results> {
  const texts = firstTexts(workload);
  const executablePath = findChromium();
  if (!executablePath) console.log('This group needs chromium on PATH, or CHROMIUM_PATH.');
  if (!executablePath || texts.length === 0) return { comparisons: [], failures: [] };
  const browser = await chromium.launch({ executablePath });
  try {
    console.log(`Chromium ${browser.version()}`);
    const page = await browser.newPage();
    page.on('console', (message: ConsoleMessage): void => console.log(message.text()));
    await page.route('**/*', (route: Route): Promise<void> => {
      const index = /sources\/(\d+)$/.exec(route.request().url())?.[1];
      const body = index
        ? Buffer.from(texts[Number(index)].bytes)
        : '<!doctype html><input type="file">';
      return route.fulfill({ body, contentType: 'text/html', headers: HEADERS });
    });
    await page.goto('http://localhost/');
    await page.addScriptTag({ content: bundlePage(setup) });
    const part = fillWith(Buffer.alloc(HAYSTACK_SIZE), texts[0]);
    await page.setInputFiles('input', writeInput(folder, 'text', part, 8));
    const names = JSON.stringify(texts.map(({ name }: Source): string => name));
    return await page.evaluate<Results>(`bench.run(${names}, ${workload.seed}, bench.setup)`);
  } finally {
    await browser.close();
  }
}

/** Gives a script that defines `bench`: the page's `run`, and a `setup` with the builds in it. */
function bundlePage({ build, rival, only }: Setup): string {
  const loading = ({ name, folder }: Build): string => {
    const entries = entryPaths(folder, ['index', 'set', 'stream']).map(
      (path: string): string => `...require(${JSON.stringify(path)})`,
    );
    return `{ name: ${JSON.stringify(name)}, ${entries} }`;
  };
  const contents = `export { run } from './page.ts';
    export const setup = {
      build: ${loading(build)},
      rival: ${rival && loading(rival)},
      only: ${JSON.stringify(only)},
    };`;
  return buildSync({
    stdin: { contents, resolveDir: join(ROOT, 'bench/browser') },
    bundle: true,
    globalName: 'bench',
    write: false,
  }).outputFiles[0].text;
}
