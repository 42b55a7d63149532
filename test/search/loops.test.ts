// A loop that asks for one match at a time must cost what it passes, whatever the options.

import { expect, onTestFinished, test, vi } from 'vitest';
import { compile } from '../../src/index.js';
import { NeedleFinder } from '../../src/needle/needle-finder.js';
import { compileSet } from '../../src/set/index.js';
import { RoutedFinder } from '../../src/set/routes.js';
import { utf8 } from '../support/data.js';

const COUNT = 1500;
const TEXT = 'the café is near to other things, '.padEnd(200, '. ').repeat(COUNT);

/** Each gives the offset of the match that follows, or precedes, the one at `offset`. */
const STEPS = {
  indexOf: ({ one }, text, offset = -1) => one.indexOf(text, offset + 1),
  lastIndexOf: ({ one }, text, offset = text.length) =>
    offset === 0 ? -1 : one.lastIndexOf(text, offset - 1),
  find: ({ set }, text, offset = -1) => set.find(text, { start: offset + 1 })?.offset ?? -1,
  includes: ({ set }, text, offset = -text.length / COUNT) =>
    set.includes(text, offset + text.length / COUNT) ? offset + text.length / COUNT : -1,
};

test.each([
  { wholeWord: true },
  { wholeWord: /\w/ },
  { ignoreAccents: true },
  { ignoreAccents: true, ignoreCase: true, wholeWord: true },
])('%o', (options) => {
  const compiled = {
    one: compile('near', options),
    set: compileSet(['near', 'nearly', 'far', 'further', 'close'], options),
  };
  const spies = [NeedleFinder, RoutedFinder].map(({ prototype }) => vi.spyOn(prototype, 'find'));
  onTestFinished(() => vi.restoreAllMocks());
  for (const text of [TEXT, utf8(TEXT)]) {
    for (const [name, step] of Object.entries(STEPS)) {
      vi.clearAllMocks();
      let count = 0;
      for (let at = step(compiled, text); at >= 0; at = step(compiled, text, at)) count++;
      const searched = spies
        .flatMap(({ mock }) => mock.calls)
        .reduce((sum, [, from, stop]) => sum + stop - from, 0);
      expect([name, count, searched < 8 * text.length]).toEqual([name, COUNT, true]);
    }
  }
});
