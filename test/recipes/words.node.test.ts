import { describe, expect, test } from 'vitest';
import { createLinker } from '../../examples/recipes/glossary.js';
import { createFilter } from '../../examples/recipes/word-filter.js';

describe('the word filter', () => {
  const blocked = ['darn', 'arnit', 'crap\r', 'rat', 'coño', 'ano', '', ' ', '\u0301'];
  const filter = createFilter(blocked, ['darning', 'scrape', 'cono', 'año', '']);
  test.each([
    ['A DÁRN classic', 'A **** classic'],
    ['darning, darned', 'darning, ****ed'],
    ['da\u0301rn!', '*****!'],
    ['darnit, darningrat', '******, darning***'],
    ['scrape the crapet', 'scrape the ****et'],
    ['Cono, coño, con\u0303o, cono\u0301', 'Cono, ****, *****, *****'],
    ['año, an\u0303o, ano', 'año, an\u0303o, ***'],
  ])('on %s', (text, expected) => {
    expect(filter(text)).toBe(expected);
  });
});

describe('the glossary linker', () => {
  const terms = [
    'API',
    'API Gateway',
    'IT',
    'cache ',
    'C++',
    '東京',
    '東京大学',
    'ログ',
    'キー',
    '',
  ];
  const link = createLinker(Object.fromEntries(terms.map((term, index) => [term, `${index}`])));
  test.each([
    ['東京でAPIを使う, RAPID, API2', '[東京5]で[API0]を使う, RAPID, API2'],
    ['東京大学のAPI Gateway, API Gateways', '[東京大学6]の[API Gateway1], [API0] Gateways'],
    ['プログラムのログとログイン', 'プログラムの[ログ7]とログイン'],
    ['APIキー、キーボード', '[API0][キー8]、キーボード'],
    ['Cache it in IT, 😀cached C++17', '[Cache3] it in [IT2], 😀cached [C++4]17'],
    ['cache\u0301', 'cache\u0301'],
    ['', ''],
  ])('on %s', (text, expected) => {
    const phrases = link(text);
    expect(phrases.map(({ text, url }) => (url ? `[${text}${url}]` : text)).join('')).toBe(
      expected,
    );
    expect(phrases.filter(({ text }) => text === '')).toEqual([]);
  });
});
