import { expect, test } from 'vitest';
import { untilStop } from '../../examples/recipes/stop-sequence.js';
import { splitThoughts } from '../../examples/recipes/think-splitter.js';
import { collect } from '../support/chunks.js';

test.each([
  [['hello ST', 'OP more', 'never read'], ['hello '], 2],
  [['a ST', 'ART', ' S'], ['a ', 'START', ' ', 'S'], 3],
  [['one\n', '\n'], ['one'], 2],
  [['\ud83d', '\ude00STOP'], ['😀'], 2],
])('the stop sequence in %j', async (tokens, expected, expectedReads) => {
  let [reads, isClosed] = [0, false];
  async function* source() {
    try {
      while (reads < tokens.length) yield tokens[reads++];
    } finally {
      isClosed = true;
    }
  }
  expect(await collect(untilStop(source(), ['STOP', '', '\n\n', '\n\nHuman:']))).toEqual(expected);
  expect([reads, isClosed]).toEqual([expectedReads, true]);
});

test.each([
  ['<think>1 < 2</think>Yes <b>', false, '1 < 2', 'Yes <b>'],
  ['a<think>b</think>c<think>d', false, 'bd', 'ac'],
  ['</think>a<think><think>b</think></thi', false, '<think>b', '</think>a</thi'],
  ['hm</think>ok', true, 'hm', 'ok'],
])('the thought and the answer in %s', async (text, startsInThought, thought, answer) => {
  for (const size of [1, 3, 99]) {
    const tokens = text.match(new RegExp(`.{1,${size}}`, 'g'));
    const joined = ['', ''];
    for await (const passage of splitThoughts(tokens, startsInThought))
      joined[Number(passage.isThought)] += passage.text;
    expect(joined).toEqual([answer, thought]);
  }
});

test('a passage is given as soon as it cannot be part of a tag', async () => {
  expect(await collect(splitThoughts(['Hi <thi', 'nk>h', 'm<']))).toEqual([
    { text: 'Hi ', isThought: false },
    { text: 'h', isThought: true },
    { text: 'm', isThought: true },
    { text: '<', isThought: true },
  ]);
});
