// Ordinary input in a heap of 256 MB must never end the process. A result of up to half of the heap's limit is given,
// and a larger one gets a RangeError. That limit includes the young generation, so half is 152 MiB or more.

import { expect, test } from 'vitest';
import { COMMAND } from '../cli/command.js';
import { evaluate, node, temporaryFolder } from '../support/processes.js';

const SMALL_HEAP = '--max-old-space-size=256';
const { write } = temporaryFolder();

const inSmallHeap = (body) =>
  evaluate(
    `const flat = (text) => (text.charCodeAt(1), text);
    const countOf = async (items) => { let count = 0; for await (const _ of items) count++; return count; };
    try { ${body} } catch (error) { return String(error); }`,
    [SMALL_HEAP],
  );

test.each([
  ['x', 120e6],
  ['x', 155e6],
  ['я', 60e6],
  ['я', 78e6],
])('replaceAll in %s times %i, with a match in every 37', (letter, length) => {
  const body = `const [unit, count] = ['${letter}'.repeat(36), Math.floor(${length} / 37)];
    const text = flat((unit + ',').repeat(count));
    const result = replaceAll(text, ',', ';');
    let right = 0;
    for (let at = 0; at < text.length; at += 37) right += result.startsWith(unit + ';', at);
    return [result.length === text.length, right === count];`;
  expect(inSmallHeap(body)).toEqual([true, true]);
});

test('replaceAll in a string that is dense, then sparse, then wide', () => {
  const body = `const make = (mark) => ('ab' + mark).repeat(5e6) + ('x'.repeat(9999) + mark).repeat(6000) + ('я' + mark).repeat(1e6);
    const digest = (text) => { let sum = 0; for (let at = 0; at < text.length; at++) sum = (31 * sum + text.charCodeAt(at)) | 0; return sum; };
    const text = Buffer.from(make(','), 'utf16le').toString('utf16le');
    const ballast = flat('x'.repeat(6e7));
    const result = replaceAll(text, ',', ';');
    return [digest(result) === digest(Buffer.from(text, 'utf16le').map((byte) => (byte === 44 ? 59 : byte)).toString('utf16le')), ballast.length];`;
  expect(inSmallHeap(body)).toEqual([true, 6e7]);
});

test.each([
  ["'1\\n'", "'1', { details: true }", 1e6],
  ["'\\n'", "'1', { invert: true }", 2e6],
  ["'\\n'", "'1', { invert: true, details: true, before: 100000, after: 100000 }", 2e6],
])('2 MB of %s in reverse, for %s', (line, sought, count) => {
  const body = `const search = (needle, options) => searchLines(new Blob([Buffer.alloc(2e6, ${line})]), needle, { ...options, reverse: true });
    let expected = 0;
    for await (const { line } of search(${sought})) if (line !== --expected) return line;
    return -expected;`;
  expect(inSmallHeap(body)).toBe(count);
});

test.each([
  '{ before: 100000 }',
  '{ before: 100000, batch: true, details: true }',
  '{ after: 100000, reverse: true }',
])('%s over lines of 4 kB', (options) => {
  const body = `const options = ${options};
    const parts = [...Array(100).fill(Buffer.alloc(4e6, 'x'.repeat(3999) + '\\n')), Buffer.from('hit\\n')];
    let length = 0;
    for await (const item of searchLines(options.reverse ? new Blob(parts.reverse()) : parts, 'hit', options))
      for (const { text } of [item].flat()) length += text.length;
    return length;`;
  expect(inSmallHeap(body)).toBe(100_000 * 3999 + 3);
});

test('the command colours two million matches in one line', () => {
  const path = write('line', '{"id":1},'.repeat(2e6));
  const { status, stdout } = node([SMALL_HEAP, COMMAND, '--lines', '--color=always', 'id', path]);
  const coloured = '{"\x1b[01;31m\x1b[Kid\x1b[m\x1b[K":1},';
  expect([status, stdout === `${coloured.repeat(2e6)}\n`]).toEqual([0, true]);
});

test('the command gives a line of 120 MB as JSON', () => {
  const text = `hit${'x"😀'.repeat(2e7)}`;
  const path = write('line', text);
  const { status, stdout } = node([SMALL_HEAP, COMMAND, '--lines', '--json', 'hit', path]);
  const expected = `${JSON.stringify({ file: path, line: 1, offset: 0, text })}\n`;
  expect([status, stdout === expected]).toEqual([0, true]);
});

test('the command refuses a list that is one endless line', () => {
  const path = write('list', Buffer.alloc(4e8, 'x'));
  expect(node([SMALL_HEAP, COMMAND, '--needle-list', path, path])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/line 1: a needle must be at most 16 MiB/),
  });
});

test('a record of ten million characters, pushed one at a time', () => {
  const body = `const splitter = new Splitter(';', { text: true });
    for (let count = 0; count < 1e7; count++) splitter.push('xy'[count & 1]);
    return splitter.push(';').map((record) => record === 'xy'.repeat(5e6));`;
  expect(inSmallHeap(body)).toEqual([true]);
});

test('records that came four bytes at a time take no more heap than their text', () => {
  const body = `const [splitter, records] = [new Splitter(';', { text: true }), []];
    const bytes = Buffer.alloc(2e7, 'x'.repeat(999) + ';');
    for (let at = 0; at < bytes.length; at += 4) records.push(...splitter.push(bytes.subarray(at, at + 4)));
    return records.length;`;
  expect(inSmallHeap(body)).toBe(2e4);
});

test.each([
  ["new Splitter(';', { text: true })", 'x', 50, 'maxRecordLength'],
  ["new Splitter(';', { text: true })", 'я', 65_536, 'maxRecordLength'],
  ["new Splitter(';', { text: true, maxRecordLength: Infinity })", 'x', 2 ** 21, 'fits the memory'],
  ["new Replacer('я'.repeat(9), () => '*', { text: true, merge: true })", 'я', 65_536, '256 MiB'],
  ["new Segmenter('я'.repeat(9), { text: true, merge: true })", 'я', 65_536, '256 MiB'],
])(
  '%s refuses %s without end, in chunks of %i, and stays failed',
  (stream, letter, size, limit) => {
    const body = `const [stream, chunk] = [${stream}, Buffer.from('${letter}'.repeat(${size}))];
    try { for (;;) stream.push(chunk); } catch {}
    stream.push(';');`;
    expect(inSmallHeap(body)).toMatch(
      new RegExp(`^RangeError: .* at offset 0 is longer than ${limit}`),
    );
  },
);

test.each([
  "new Splitter(';').push(Buffer.alloc(2e7, 'a;'))",
  "new Splitter(';', { text: true }).push(Buffer.alloc(2e8, 'abc;'))",
  "new Splitter(';', { text: true }).push(Buffer.alloc(15e7, 'x'.repeat(200) + '’;'))",
  "new Splitter(';', { text: true }).push(Buffer.alloc(4e8, 'x'.repeat(4999) + ';'))",
  "new Splitter(';', { text: true }).push(Buffer.alloc(2e8, '€' + 'x'.repeat(16380) + ';'))",
  "new Splitter(';').push(Buffer.alloc(1e8, 'x'.repeat(999) + ';').fill(';', 95e6))",
  "new Splitter(';', { text: true }).push(Buffer.alloc(2e8, 'x'.repeat(9999) + ';').fill('abc;', 17e7))",
  "new Splitter(';', { text: true }).push(flat(('x'.repeat(19) + ';').repeat(7e6)))",
  "await countOf(searchLines([Buffer.alloc(2e8, 'x').fill('€', 0, 3)], 'y', { invert: true, maxLineLength: Infinity }))",
  "await countOf(searchLines([Buffer.alloc(2e8, 'x').fill(255, 2 ** 20, 2 ** 20 + 1)], 'y', { invert: true, maxLineLength: Infinity }))",
  "new Splitter(';', { text: true }).push(Buffer.alloc(42e7, 'x'.repeat(3e7) + ';'))",
  "new Splitter(';', { text: true }).push(Buffer.alloc(4e8, Buffer.alloc(1e8, 'x').fill(';', 1e8 - 1)))",
  "new Splitter(';', { text: true }).push(Buffer.alloc(15e7, 'x').fill('€;', 15e7 - 4))",
  "new Splitter(compileSet([';', ';'.repeat(1e7) + 'x'])).push(Buffer.alloc(2e7, ';'))",
  "replaceAll(flat(('я'.repeat(36) + ',').repeat(2e6)), ',', ';'.repeat(30))",
  "new Segmenter(';').push(Buffer.alloc(2e7, 'a;'))",
  "new Segmenter(';', { text: true }).push(flat('a;'.repeat(1e7)))",
  "new Segmenter(';', { text: true }).push(Buffer.alloc(15e7, 'x'.repeat(200) + '’;'))",
  "new Replacer(';', 'x'.repeat(40), { text: true }).push(';'.repeat(1e7))",
  "await countOf(searchLines([Buffer.alloc(4e8, 'x')], 'y', { invert: true, maxLineLength: Infinity }))",
  "await countOf(searchLines([Buffer.alloc(2e7, 'x')], 'x', { details: true, maxLineLength: Infinity }))",
])('%s is refused', (call) => {
  expect(inSmallHeap(call)).toMatch(/^RangeError: .*the memory left/);
});

test('a string that takes most of the heap is split, since its records are slices of it', () => {
  const body = `const chunk = flat(('x'.repeat(1999) + ';').repeat(125e3));
    return new Splitter(';', { text: true }).push(chunk).length;`;
  expect(inSmallHeap(body)).toBe(125e3);
});

test.each([
  ['text', 'x', 1999, 76_000],
  ['text', 'я', 999, 76_000],
  ['text', 'x', 79, 1_150_000],
  ['text', 'x', 6, 2_650_000],
  ['bytes', 'x', 79, 1_350_000],
])(
  'records of %s that nearly fill half of the heap are given, push after push: %s × %i',
  (kind, letter, length, count) => {
    const body = `const record = Buffer.from('${letter}'.repeat(${length}) + ';');
    const [splitter, chunk] = [new Splitter(';', { text: ${kind === 'text'} }), Buffer.alloc(${count} * record.length, record)];
    const push = () => splitter.push(chunk).length;
    return [push(), push(), push()];`;
    expect(inSmallHeap(body)).toEqual([count, count, count]);
  },
);

test.each([
  ["'-'.repeat(69) + ';'", "'x'.repeat(10) + delimiter", '{}', 135e4],
  ["';'", "'xxxx' + delimiter.repeat(16)", '{ dropEmpty: true }', 135e4],
])('delimiters of %s are not taken for records to come: %s', (delimiter, unit, options, count) => {
  const body = `const delimiter = ${delimiter};
    const unit = ${unit};
    return new Splitter(delimiter, ${options}).push(Buffer.alloc(${count} * unit.length, unit)).length;`;
  expect(inSmallHeap(body)).toBe(count);
});

test.each([
  ['{ limit: 13e5 }', "repeat(4e6, 'xxx;')", 13e5],
  ['{}', "repeat(13e5, 'xxx;'), repeat(80, 'x'.repeat(1e5) + ';')", 13e5 + 80],
  [
    "{ text: true, encoding: 'utf-16le' }",
    "repeat(1e6, 'xxxx;', 'utf16le'), ...Array(3).fill([repeat(15e6, 'я', 'utf16le'), repeat(1, ';', 'utf16le')]).flat()",
    1e6 + 3,
  ],
])(
  'with %s, a dense start does not get a chunk refused whose rest fits',
  (options, parts, count) => {
    const body = `const repeat = (times, unit, encoding) => Buffer.alloc(times * Buffer.byteLength(unit, encoding), unit, encoding);
    return new Splitter(';', ${options}).push(Buffer.concat([${parts}])).length;`;
    expect(inSmallHeap(body)).toBe(count);
  },
);

test('a Splitter that has refused a chunk stays failed', () => {
  const body = `const splitter = new Splitter(';', { text: true });
    try { splitter.push(Buffer.alloc(3e8, 'x'.repeat(999) + ';')); } catch {}
    return splitter.push('c;d');`;
  expect(inSmallHeap(body)).toMatch(/^RangeError: .*the memory left/);
});

test.each([
  ["Buffer.alloc(14e7, 'x'.repeat(999) + ';').fill('€', 500, 503)", '{}', 14e4],
  ["Buffer.alloc(3e8, 'x').fill('a;', 0, 4)", '{ maxRecordLength: 2000 }', 2],
  ["Buffer.alloc(3e8, ';').fill('a', 0, 1)", '{ dropEmpty: true }', 1],
  ["Buffer.alloc(3001 * 74e3, '語'.repeat(1000) + ';')", '{}', 74e3],
])(
  '%s with %s gives its records, though as one string it might not fit',
  (chunk, options, count) => {
    const body = `return new Splitter(';', { text: true, ...${options} }).push(${chunk}).length;`;
    expect(inSmallHeap(body)).toBe(count);
  },
);

test('a push is counted before it is made, so a heap that is mostly young generation survives it', () => {
  const body = `try { new Splitter(';').push(Buffer.alloc(2e7, 'a;')); } catch (error) { return error.name; }`;
  expect(evaluate(body, ['--max-old-space-size=48', '--max-semi-space-size=64'])).toBe(
    'RangeError',
  );
});

test('the garbage of earlier results gets no result refused', () => {
  const body = `const [splitter, chunk] = [new Splitter(';'), Buffer.alloc(6e5, 'a;')];
    let count = 0;
    for (let round = 0; round < 40; round++) count += splitter.push(chunk).length;
    return count;`;
  expect(evaluate(body, ['--max-old-space-size=64'])).toBe(12e6);
});

test('a worker with a small young generation has the rest of its heap', () => {
  const work = `import('boyer-moore-wasm/stream').then(({ Splitter }) => {
    const splitter = new Splitter(';', { text: true });
    for (let count = 0; count < 160; count++) splitter.push('a'.repeat(65536));
    import('node:worker_threads').then(({ parentPort }) => parentPort.postMessage(splitter.end()[0].length));
  })`;
  const body = `const { Worker } = await import('node:worker_threads');
    const resourceLimits = { maxOldGenerationSizeMb: 48, maxYoungGenerationSizeMb: 8 };
    const worker = new Worker(${JSON.stringify(work)}, { eval: true, resourceLimits });
    return new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject));`;
  expect(evaluate(body)).toBe(160 * 65536);
});

test('6,000 signatures that all match at each offset of 8 KiB', () => {
  const body = `const bits = (index) => Array.from({ length: 13 }, (_, bit) => ((index >> bit) & 1 ? '00' : '??'));
    const set = compileSet(Array.from({ length: 6000 }, (_, index) => ['00 ??', ...bits(index), '00'].join(' ')), { encoding: 'hex' });
    const zeros = new Uint8Array(8192);
    return [set.includes(zeros), set.find(zeros, 9), set.count(zeros, { end: 200 })];`;
  expect(inSmallHeap(body)).toEqual([true, { offset: 9, length: 16, index: 0 }, 6000 * 185]);
});

test('a long needle does not make the matches of the others come all at once', () => {
  const body = `const set = compileSet(['bbb', 'ccc', 'ddd', 'eee', 'a'.repeat(8e6)]);
    const bytes = Buffer.alloc(1e7, 'b');
    const stream = createSplitStream(set).end(bytes);
    return [await countOf(set.matches(bytes)), await countOf(searchStream([bytes], set)), await countOf(stream)];`;
  expect(inSmallHeap(body)).toEqual([1e7 - 2, 1e7 - 2, 3_333_334]);
});

test('a needle of 16 MB is compiled to ignore accents', () => {
  const body = `return compile('é' + 'яx'.repeat(5e6), { ignoreAccents: true, ignoreCase: true }).count(Buffer.from('ex'));`;
  expect(inSmallHeap(body)).toBe(0);
});

test.each(['x', 'ж'])('bmsearch -x takes a list of a million long lines of %s', (letter) => {
  const lines = Array.from({ length: 1e6 }, (_, number) => `${number}`.padStart(56, letter));
  const list = write('list', lines.join('\n'));
  expect(node([SMALL_HEAP, COMMAND, '-xc', '--needle-list', list, list])).toMatchObject({
    status: 0,
    stdout: '1000000\n',
  });
});
