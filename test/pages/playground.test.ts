import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer, type ViteDevServer } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { utf16 } from '../support/data.js';
import { writeSparse } from '../support/files.js';
import { repository, temporaryFolder } from '../support/processes.js';
import { useBrowser } from './browser.js';

const { folder, write } = temporaryFolder();
const openPage = useBrowser();
let server: ViteDevServer;
beforeAll(async () => {
  const settings = {
    root: repository('examples/playground'),
    server: { port: 0, host: '127.0.0.1' },
  };
  server = await (await createServer({ ...settings, logLevel: 'warn' })).listen();
});
afterAll(() => server?.close());

const open = (options) => openPage(server.resolvedUrls.local[0], options);
const texts = (page, selector) => page.locator(selector).allTextContents();
const filledBars = (page) =>
  page.$$eval('#map .bar', (bars) =>
    bars.flatMap((bar, index) => (bar.offsetHeight ? [index] : [])),
  );
const waitForStatus = (page, text) =>
  page.locator('#status', { hasText: text }).waitFor({ timeout: 150_000 });

async function search(page, path, needle, encoding = 'utf-8') {
  await page.setInputFiles('#file', path);
  await page.selectOption('#encoding', encoding);
  await page.fill('#needle', needle);
}

describe('searching', () => {
  test('starts on a sample, where each feature finds what plain JavaScript does', async () => {
    const page = await open();
    await waitForStatus(page, 'Searched the sample log');
    for (const [name, row] of Object.entries({
      Words: /error|timeout/i,
      Accents: /br.{1,2}l.{1,2}e|paulo/i,
      Wildcards: /^[\da-f]{8}(.. ){6}20 35 3. 3. 20/,
      Context: /INFO/,
      Replace: /(Kraków|Zürich)\[city\]/,
    })) {
      await page.click(`#samples >> text=${name}`);
      await waitForStatus(page, 'Searched');
      expect(await texts(page, '#samples [aria-pressed=true]')).toEqual([name]);
      expect(await page.isVisible('#speed')).toBe(true);
      const rows = await texts(page, '#rows li');
      expect([rows.length, rows[0]]).toEqual([10, expect.stringMatching(row)]);
      expect((await texts(page, '#race-size, #our-time, #plain-time')).join()).toMatch(
        /^\([\d.]+ MB in memory\),.*\d ms,\d+ ms$/,
      );
    }
  });

  test('takes pasted text, with context, and gives it no speed', async () => {
    const page = await open();
    await page.fill('#paste', 'one\ntwo\nan error\nthree');
    await page.fill('#context', '1');
    await waitForStatus(page, 'Searched your text');
    expect(await texts(page, '#rows .around .context')).toEqual(['two', 'three']);
    expect(await page.isVisible('#speed')).toBe(false);
    expect(await texts(page, '#samples [aria-pressed=true]')).toEqual([]);
  });

  test('after the sample in hex, text and a word are searched as text', async () => {
    const page = await open();
    await page.click('#samples >> text=Wildcards');
    await page.fill('#paste', 'a bad face');
    await page.fill('#needle', 'bad');
    await waitForStatus(page, 'Searched your text');
    expect(await texts(page, '#rows mark')).toEqual(['bad']);
    await page.click('#samples >> text=Wildcards');
    for (const [needle, encoding] of [
      ['20 35', 'hex'],
      ['20 3x', 'utf-8'],
      ['20 3?', 'hex'],
      ['face', 'utf-8'],
    ]) {
      await page.fill('#needle', needle);
      await waitForStatus(page, 'Searched the sample');
      expect(await page.inputValue('#encoding')).toBe(encoding);
    }
    await page.fill('#paste', 'a bad face');
    await waitForStatus(page, 'Searched your text');
    expect(await texts(page, '#rows mark')).toEqual(['face']);
  });

  test('with invert, counts and charts the lines that it lists', async () => {
    const page = await open();
    await page.click('#samples >> text=Invert');
    await waitForStatus(page, 'Searched');
    const rows = await texts(page, '#rows li');
    expect([rows.length, rows[0]]).toEqual([10, expect.stringMatching(/ERROR|WARN/)]);
    await page.fill('#context', '1');
    await search(
      page,
      write('mostly', `${'INFO\n'.repeat(119 * 150)}oops\n`.padEnd(120 * 750, 'oops\n')),
      'INFO',
    );
    await waitForStatus(page, 'Searched mostly');
    expect(await texts(page, '#count-title, #count, #counts dd')).toEqual([
      'Lines without a match',
      '150',
    ]);
    expect(await filledBars(page)).toEqual([119]);
  });

  test('shows what is replaced, as text, and saves the result', async () => {
    const page = await open();
    await page.fill('#replacement', '<b>');
    await search(page, write('notes.txt', 'aaa Error\r\nok\n'), 'aa\nerror');
    await waitForStatus(page, 'Searched notes');
    expect(await texts(page, '#count, #rows del, #rows ins')).toEqual([
      '2',
      'aa',
      '<b>',
      'Error',
      '<b>',
    ]);
    const [saved] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
    expect([saved.suggestedFilename(), readFileSync(await saved.path(), 'utf8')]).toEqual([
      'replaced notes.txt',
      '<b>a <b>\r\nok\n',
    ]);
  });

  test("shows a file's count, places and lines", async () => {
    const page = await open();
    await search(page, write('log', `Ошибка one\n${'.'.repeat(9000)}\nan ОШИБКА`), 'ошибка');
    await waitForStatus(page, 'Searched log');
    expect(await texts(page, '#count, #rows .label, #rows mark')).toEqual([
      '2',
      '1',
      'Ошибка',
      '3',
      'ОШИБКА',
    ]);
    expect(await filledBars(page)).toEqual([0, 119]);
  });

  test("takes several needles as whole words, with each one's count, colour and lines", async () => {
    const page = await open();
    await page.check('#ignore-case');
    await page.check('#whole-word');
    const log = `cat and dog\r\ncategory\r\n${'x '.repeat(999)}Dog\r\nlast cat`;
    await search(page, write('pets', log), 'cat\n\ndog\nbird\nCAT\n');
    await waitForStatus(page, 'Searched');
    expect((await texts(page, '#count, #counts dt, #counts dd')).join(' ')).toBe(
      '4 cat 2 dog 2 bird 0 CAT 2',
    );
    expect(await texts(page, '#rows .label')).toEqual(['1', '3', '4']);
    expect(await texts(page, '#rows .context')).toEqual([
      'cat and dog',
      `…${'x '.repeat(64)}Dog…`,
      'last cat',
    ]);
    const colours = (selector) =>
      page.$$eval(selector, (marks) => marks.map((mark) => getComputedStyle(mark).backgroundColor));
    const [cat, dog, bird] = await colours('#counts mark');
    expect(new Set([cat, dog, bird]).size).toBe(3);
    expect(await colours('#rows mark')).toEqual([cat, dog, dog, cat]);
  });

  test('shows the first lines, and counts to the end', async () => {
    const page = await open();
    await search(page, write('many', 'a line\n'.repeat(1_000_000)), 'line');
    await waitForStatus(page, 'Searched');
    expect(await texts(page, '#count, #more')).toEqual(['1,000,000', 'Show the first 100']);
    await page.click('#more');
    expect(await page.locator('#rows li').count()).toBe(100);
  });

  test.each([
    ['hex', '6? 00 63', ['00000002', `${' '.repeat(12)}61 00 62 00 63 00`]],
    ['hex', '6? ? 63', ['00000002', `${' '.repeat(12)}61 00 62 00 63 00`]],
    ['hex', '62 [1] 63', ['00000002', `${' '.repeat(12)}61 00 62 00 63 00`]],
    ['utf-16le', 'b', ['1', 'abc']],
  ])('takes a needle in %s', async (encoding, needle, row) => {
    const page = await open();
    await search(page, write('wide', utf16('abc')), needle, encoding);
    await waitForStatus(page, 'Searched');
    expect(await texts(page, '#rows span')).toEqual(row);
    expect(await texts(page, '#race-size')).toEqual(['(6 B in memory)']);
  });

  test('takes a dropped file, whose name and content stay text', async () => {
    const page = await open();
    const markup = '<img src=x onerror=a()>';
    await page.fill('#needle', markup);
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], content));
      return transfer;
    }, markup);
    await page.dispatchEvent('#drop', 'drop', { dataTransfer });
    await waitForStatus(page, `Searched ${markup}`);
    expect([await texts(page, '.context'), await page.locator('img').count()]).toEqual([
      [markup],
      0,
    ]);
  });

  test('says what is wrong', async () => {
    const page = await open();
    await page.fill('#needle', '');
    await waitForStatus(page, 'Type a needle.');
    await search(page, write('empty', ''), '4g', 'hex');
    await waitForStatus(page, 'is not a hex digit');
  });

  test('a file past 4 GiB shows progress, leaves the page usable, and can be cancelled', async () => {
    const page = await open();
    await search(page, writeSparse(join(folder, 'large'), 'END', [7, 2 ** 32 + 5]), 'END');
    await page.locator('#count', { hasText: /^1$/ }).waitFor();
    await page.click('#step');
    expect(await page.textContent('#step-title')).toMatch(/^Step 2/);
    await page.click('#cancel');
    expect(await page.textContent('#status')).toBe('Cancelled.');
    expect(await page.$eval('#progress', ({ value }) => value > 0 && value < 1)).toBe(true);
    await page.selectOption('#encoding', 'hex');
    await page.fill('#needle', '454e44');
    await waitForStatus(page, 'Searched');
    expect(await texts(page, '#rows .label')).toEqual(['000000007', '100000005']);
  });
});

describe('watching the algorithm', () => {
  test('steps by keyboard, with the marks, tables and both proposals', async () => {
    const page = await open({ reducedMotion: 'reduce' });
    await page.focus('#trace-needle');
    for (const key of ['Tab', 'Tab', 'Tab', 'Enter', 'Tab', 'ArrowRight'])
      await page.keyboard.press(key);
    expect(await texts(page, '#step-title, #verdict, #bad-shift, #good-shift, #advance')).toEqual([
      'Step 3 of 5: with the needle at offset 9, there is a mismatch at j = 3.',
      expect.stringMatching(/^The good-suffix rule wins.* by 6/),
      '3 − λ[‘i’] = 3',
      'γ[3] = 6',
      '6',
    ]);
    const joined = async (selector) => (await texts(page, selector)).join('');
    expect(
      await Promise.all(
        ['#text-row .good', '#text-row .bad', '#lambda dd', '#gamma dd'].map(joined),
      ),
    ).toEqual(['mple', 'i', '723456', '66666661']);
    const [above, below] = await page.$$eval('.cells .bad', (cells) =>
      cells.map((cell) => cell.getBoundingClientRect().x),
    );
    expect(below).toBeCloseTo(above, 0);
    await page.keyboard.press('End');
    expect(await texts(page, '#our-comparisons, #naive-comparisons')).toEqual(['15', '27']);
  });

  test("plays one's own text to the end", async () => {
    const page = await open();
    await page.fill('#trace-text', '<b>😀');
    expect(await page.textContent('#step-title')).toMatch(/at least as long/);
    await page.fill('#trace-needle', '>😀');
    await page.click('#play');
    await page
      .locator('#step-title', {
        hasText: 'Step 2 of 2: with the needle at offset 2, there is a match',
      })
      .waitFor();
    expect(await texts(page, '#play, #text-row')).toEqual(['Play', '<b>😀']);
  });
});

test('nothing overflows at phone width', async () => {
  const page = await open({ viewport: { width: 320, height: 640 } });
  await search(page, write('n'.repeat(200), 'x'.repeat(999)), 'x'.repeat(60));
  await page.fill('#trace-text', 'ab'.repeat(100));
  await page.fill('#trace-needle', 'ab'.repeat(20));
  await waitForStatus(page, 'Searched');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});

test('the manual opens as pages, with their pictures and anchors, at phone width too', async () => {
  const page = await open({ viewport: { width: 320, height: 640 } });
  await page.click('text=Read the docs');
  await page.waitForURL('**/README.md');
  expect(await texts(page, 'h1')).toEqual(['boyer-moore-wasm']);
  expect(await page.$$eval('img', (all) => all.map((image) => image.naturalWidth > 0))).toEqual([
    true,
    true,
  ]);
  await page.click('a[href$="#the-ladder"]');
  expect(await page.textContent(':target')).toBe('The ladder');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});
