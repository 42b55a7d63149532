import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { type ConsoleMessage, chromium, type Route } from 'playwright';
import { findChromium } from '../../test/support/chromium.js';
import { withTemporaryFile } from '../temporary-file.js';
import { fillWith, HAYSTACK_SIZE, type Source, type Workload } from '../workload.js';

/** Cross-origin isolation gives a page its precise clock. */
const HEADERS = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

export async function browser({ sources, seed }: Workload): Promise<void> {
  const texts = sources.filter(({ isText }: Source): boolean => isText);
  const executablePath = findChromium();
  if (texts.length === 0) return console.log('This group needs a source of UTF-8 text.');
  if (!executablePath) return console.log('This group needs chromium on PATH, or CHROMIUM_PATH.');
  const entryPoints = [fileURLToPath(new URL('../browser/page.ts', import.meta.url))];
  const { outputFiles } = buildSync({
    entryPoints,
    bundle: true,
    globalName: 'bench',
    write: false,
  });
  const instance = await chromium.launch({ executablePath });
  try {
    console.log(`Chromium ${instance.version()}`);
    const page = await instance.newPage();
    page.on('console', (message: ConsoleMessage): void => console.log(message.text()));
    await page.route('**/*', (route: Route): Promise<void> => {
      const index = /sources\/(\d+)$/.exec(route.request().url())?.[1];
      const body = index
        ? Buffer.from(texts[Number(index)].bytes)
        : '<!doctype html><input type="file">';
      return route.fulfill({ body, contentType: 'text/html', headers: HEADERS });
    });
    await page.goto('http://localhost/');
    await page.addScriptTag({ content: outputFiles[0].text });
    await withTemporaryFile(
      fillWith(Buffer.alloc(HAYSTACK_SIZE), texts[0]),
      8,
      async (path: string) => {
        await page.setInputFiles('input', path);
        await page.evaluate(
          `bench.run(${JSON.stringify(texts.map(({ name }): string => name))}, ${seed})`,
        );
      },
    );
  } finally {
    await instance.close();
  }
}
