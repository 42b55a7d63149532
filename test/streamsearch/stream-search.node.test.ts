import fc from 'fast-check';
import Original from 'streamsearch';
import { expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import StreamSearch from '../../src/streamsearch/index.js';
import { chunkSizes, cut } from '../support/chunks.js';
import { scaled, textOf, utf8 } from '../support/data.js';

/** `log.text` is the stream with `|` for each match. */
function record(needle, Class = StreamSearch, onMatch = () => {}) {
  const log = { text: '', calls: [] };
  log.search = new Class(needle, (isMatch, data, start, end, isSafeData) => {
    const text = data?.toString('latin1', start, end);
    log.calls.push([isMatch, text, isSafeData]);
    log.text += (text ?? '') + (isMatch ? '|' : '');
    if (isMatch) onMatch(log.search);
  });
  return log;
}

test('data and matches put together give back the input, however it is cut', () => {
  fc.assert(
    fc.property(
      textOf('aab', 0, 400),
      textOf('ab', 1, 7),
      chunkSizes,
      fc.nat(3),
      (text, needle, sizes, pos) => {
        const log = record(needle);
        for (const chunk of cut(utf8(text), sizes)) {
          const padded = Buffer.concat([Buffer.alloc(pos, 'a'), chunk]);
          expect(log.search.push(padded, pos)).toBe(padded.length);
          padded.fill('b');
        }
        expect(log.search.matches).toBe(text.split(needle).length - 1);
        log.search.destroy();
        expect([log.text, log.search.matches]).toEqual([text.replaceAll(needle, '|'), 0]);
      },
    ),
    { numRuns: scaled(2000) },
  );
});

test('where the original loses nothing, the data and results are the same', () => {
  fc.assert(
    fc.property(
      textOf(['\r', '\n', '\r\n', 'x'], 0, 100),
      chunkSizes,
      fc.constantFrom(Infinity, 1, 3),
      (text, sizes, max) => {
        const [ours, theirs] = [StreamSearch, Original].map((Class) => {
          const log = record('\r\n', Class);
          log.search.maxMatches = max;
          const results = Array.from(cut(utf8(text), sizes), (chunk) =>
            log.search.push(Buffer.from(chunk)),
          );
          log.search.destroy();
          return [results, log.calls.filter(([isMatch, data]) => isMatch || data !== '')];
        });
        expect(ours).toEqual(theirs);
      },
    ),
    { numRuns: scaled(1000) },
  );
});

test('held-back bytes are not lost', () => {
  const { search, calls } = record('aab');
  search.push(Buffer.from('xaa'));
  search.push(Buffer.from('aby'));
  expect(calls).toEqual([
    [false, 'x', true],
    [true, 'a', false],
    [false, 'y', true],
  ]);
});

test('push stops at maxMatches, and goes on from there after a reset', () => {
  const log = record(';');
  const chunk = Buffer.from('a;b;c');
  log.search.maxMatches = 1;
  expect(log.search.push(chunk)).toBe(2);
  log.search.reset();
  expect(log.search.push(chunk, 2)).toBe(4);
  expect(log.text).toBe('a|b|');
});

test('the callback may change maxMatches or reset', () => {
  const lowered = record(';', StreamSearch, (search) => (search.maxMatches = 2));
  expect([lowered.search.push('a;b;c;d'), lowered.text]).toEqual([4, 'a|b|']);
  const reset = record('<>', StreamSearch, (search) => search.reset());
  reset.search.maxMatches = 1;
  for (const chunk of ['a<>b<>c<', '>d']) reset.search.push(chunk);
  expect(reset.text).toBe('a|b|c|d');
});

test('with a searcher that ignores case, held-back bytes keep their own case', () => {
  const log = record(compile('end', { ignoreCase: true }));
  for (const chunk of ['xEn', 'ENd', 'E']) log.search.push(utf8(chunk));
  log.search.destroy();
  expect(log.text).toBe('xEn|E');
});

test('bad input is named', () => {
  expect(() => new StreamSearch('a')).toThrow(/callback must be a function/);
  expect(() => new StreamSearch({}, () => {})).toThrow(/needle must be/);
  expect(() => new StreamSearch('', () => {})).toThrow(RangeError);
  expect(() => record('a').search.push(7)).toThrow(/chunk must be bytes/);
  expect(() => record('a').search.push('a', -1)).toThrow(/pos must be/);
});

test('safe data stays as it was when a plain array is pushed again', () => {
  const kept = [];
  const search = new StreamSearch(
    '\r\n',
    (_, data, start, end, isSafe) => isSafe && kept.push(data.subarray(start, end)),
  );
  const chunk = new Uint8Array(4);
  for (const byte of [97, 98]) search.push(chunk.fill(byte));
  expect(Buffer.concat(kept).toString()).toBe('aaaabbbb');
});

test('with a searcher for whole words, no byte is lost and the last word is found', () => {
  fc.assert(
    fc.property(textOf(['ab', 'ab', ' ', 'a', '—'], 0, 30), chunkSizes, (text, sizes) => {
      const log = record(compile('ab', { wholeWord: true }));
      for (const chunk of cut(utf8(text), sizes)) log.search.push(chunk);
      log.search.destroy();
      expect(Buffer.from(log.text, 'latin1').toString()).toBe(text.replace(/\bab\b/g, '|'));
    }),
  );
});
