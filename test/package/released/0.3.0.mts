// Written against version 0.3.0, with each export, type and option that it added. It must compile and
// run unchanged with every later version: add a file for a new release, and leave this one alone.

import { deepEqual, equal, rejects, throws } from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { Readable, type Transform } from 'node:stream';
import {
  type BytesReplacer,
  type CompileOptions,
  type CutOptions,
  compile,
  findAll,
  type MergeOptions,
  type Replacement,
  type ReplaceOptions,
  replaceAll,
  type Searcher,
  type StringReplacer,
  split,
} from 'boyer-moore-wasm';
import {
  countFile,
  createReplaceStream,
  createSplitStream,
  type LineContext as FileLineContext,
  type LineDetails as FileLineDetails,
  type LineSpan as FileLineSpan,
  type FileOptions,
  searchFileLines,
} from 'boyer-moore-wasm/node';
import { compileSet, type Match, type MatchColumns } from 'boyer-moore-wasm/set';
import {
  countStream,
  type LineContext,
  type LineDetails,
  type LineOptions,
  type LineSpan,
  type MatchingLine,
  Replacer,
  ReplaceStream,
  Scanner,
  type ScannerOptions,
  type SplitOptions,
  SplitStream,
  Splitter,
  searchLines,
  searchStream,
  type TextSource,
} from 'boyer-moore-wasm/stream';

type Equal<A, B> = [A, B] extends [B, A] ? true : false;
true satisfies Equal<MergeOptions, { merge?: boolean | undefined }>;
true satisfies Equal<LineContext, { isContext: boolean }>;
true satisfies Equal<LineSpan, { start: number; end: number; index: number }>;
true satisfies Equal<LineDetails, { start: number; spans: LineSpan[] }>;
true satisfies Equal<
  [FileLineContext, FileLineDetails, FileLineSpan],
  [LineContext, LineDetails, LineSpan]
>;
true satisfies Equal<Scanner['decided'], number>;
true satisfies Equal<ReturnType<Scanner<MatchColumns, true>['push']>, MatchColumns>;
true satisfies Equal<ReturnType<Replacer['push']>, Uint8Array>;
true satisfies Equal<ReturnType<Replacer<true>['end']>, string>;
true satisfies Equal<ReturnType<Splitter['end']>, Uint8Array[]>;
true satisfies Equal<ReturnType<Splitter<true>['push']>, string[]>;
true satisfies Equal<ReplaceStream<true>['readable'], ReadableStream<string>>;
true satisfies Equal<SplitStream<false, true>['readable'], ReadableStream<string>>;
true satisfies Equal<SplitStream<true, true>['readable'], ReadableStream<string[]>>;
true satisfies Equal<ReturnType<typeof createReplaceStream>, Transform>;
true satisfies Equal<ReturnType<typeof createSplitStream>, Transform>;

const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);
const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}
function streamOf(chunks: string[]): ReadableStream<string> {
  return new ReadableStream({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      controller.close();
    },
  });
}
const through = <Item,>(chunks: (string | Uint8Array)[], transform: Transform) =>
  collect<Item>(Readable.from(chunks).pipe(transform));

// A variable that was inferred from a result takes any array of its kind.
let inferred = replaceAll(Buffer.from('a'), 'a', 'b');
let pieces = split(new ArrayBuffer(1), 'a');
let offsets = findAll('a', 'a');
inferred = new Uint8Array(new SharedArrayBuffer(1));
pieces = [inferred];
offsets = new Float64Array(new SharedArrayBuffer(8));
deepEqual([pieces.length, offsets.length], [1, 1]);
// So a searcher can be wrapped by one's own functions.
const wrapped: Pick<Searcher, 'findAll'> = { findAll: (): Float64Array => offsets };
equal(wrapped.findAll('').length, 1);

const POEM = 'one\nun café, abcd\nthree\nfour\n';
const blob = new Blob([POEM]);
writeFileSync('released.txt', POEM);
const star: Replacement = 42;
const numbered: StringReplacer = (match, offset, index) => `${match}${offset}.${index}`;
const reversed: BytesReplacer = (match) => match.slice().reverse();
const merging: ReplaceOptions & MergeOptions = { merge: true };
const cuts: CutOptions = { dropEmpty: true };

for (const engine of ['auto', 'wasm', 'js'] as const) {
  const accents: CompileOptions = { engine, ignoreAccents: true };
  deepEqual(findAll('café cafe\u0301', 'cafe', accents), Float64Array.of(0, 5));
  equal(compile('CAFE', { ...accents, ignoreCase: true }).replaceAll('cafe\u0301!', '*'), '*!');
  deepEqual(compileSet(['cafe'], accents).find(bytesOf(POEM)), { offset: 7, length: 5, index: 0 });
  const hex: CompileOptions = { engine, encoding: 'hex' };
  deepEqual(findAll(bytesOf('abc axd'), '61 ?? 6?', hex), Float64Array.of(0, 4));
  equal(compileSet(['61 ?? 63', '?8 64'], hex).count(bytesOf('abc axd')), 2);
  deepEqual(split(';a;;b;', ';', { ...cuts, engine }), ['a', 'b']);
  equal(replaceAll('aaa b', 'aa', '*', { ...merging, engine }), '* b');
  equal(textOf(compile('aa', { engine }).replaceAll(bytesOf('aaa'), star, merging)), '*');

  const set = compileSet(['abc', 'bcd'], { engine });
  const merged: Match = { offset: 1, length: 4, index: 0 };
  deepEqual([set.count('-abcd', merging), [...set.matches('-abcd', merging)]], [1, [merged]]);
  deepEqual(set.findAll('-abcd', merging).lengths, Uint32Array.of(4));
  equal(set.replaceAll('-abcd', '*', merging), '-*');

  const scannerOptions: ScannerOptions = { merge: true };
  const scanner: Scanner<MatchColumns, true> = new Scanner(set, { ...scannerOptions, text: true });
  deepEqual([scanner.push('é ab').offsets.length, scanner.decided], [0, 2]);
  deepEqual([...scanner.push(bytesOf('cd')).lengths, ...scanner.end().lengths], [4]);
  const single = new Scanner('ab', { engine });
  deepEqual([...single.push(bytesOf('ab a')), single.decided], [0, 3]);

  const replacer: Replacer = new Replacer('ab', reversed, { engine, start: 1, end: 99, limit: 1 });
  deepEqual(
    [replacer.push(bytesOf('ab a')), replacer.push(bytesOf('b ab')), replacer.end()].map(textOf),
    ['ab ', 'ba ab', ''],
  );
  const masker: Replacer<true> = new Replacer(set, ['1', '2'], { ...merging, text: true });
  equal(masker.push('é abc') + masker.push('d bcd') + masker.end(), 'é 1 2');
  equal(new Replacer(set, numbered, { text: true }).push('é bcd.'), 'é bcd2.1.');

  const splitOptions: SplitOptions = { ...cuts, engine, keepDelimiter: true, maxRecordLength: 9 };
  const splitter: Splitter = new Splitter(';', splitOptions);
  deepEqual(
    [splitter.push(bytesOf('a;;b')).map(textOf), splitter.end().map(textOf)],
    [['a;'], ['b']],
  );
  const decoder: Splitter<true> = new Splitter(';', { engine, text: true, encoding: 'latin1' });
  deepEqual(
    [decoder.push(Uint8Array.of(0xe9, 59)), decoder.push('b'), decoder.end()],
    [['é'], [], ['b']],
  );
  throws(() => new Splitter(';', splitOptions).push(bytesOf('far too long')), RangeError);

  const tokens: TextSource = ['é a', bytesOf('bc'), 'd'];
  deepEqual(
    (await collect(searchStream(tokens, 'bc', { engine, text: true }))) satisfies number[],
    [3],
  );
  deepEqual(
    (await collect(searchStream(tokens, set, { ...merging, text: true }))) satisfies Match[],
    [{ ...merged, offset: 2 }],
  );
  deepEqual(
    [await countStream(tokens, set, { text: true }), await countStream(blob, set, merging)],
    [2, 1],
  );
  equal(await countFile('released.txt', set, { merge: true } satisfies FileOptions), 1);

  const replaced = streamOf(['é a', 'bc']).pipeThrough(
    new ReplaceStream(set, numbered, { text: true }),
  );
  equal((await collect(replaced)).join(''), 'é abc2.0');
  const records = streamOf(['a;', ';é']).pipeThrough(new SplitStream(';', { ...cuts, text: true }));
  deepEqual((await collect(records)) satisfies string[], ['a', 'é']);
  const batches = blob
    .stream()
    .pipeThrough(new SplitStream('\n', { ...cuts, text: true, batch: true }));
  equal((await collect(batches)).flat().join(), 'one,un café, abcd,three,four');

  const buffers: Buffer[] = await through(['-ab', 'cd'], createReplaceStream(set, star, merging));
  deepEqual([buffers.every(Buffer.isBuffer), buffers.join('')], [true, '-*']);
  const strings = await through<string>(
    ['é b', 'cd'],
    createReplaceStream(set, ['1', '2'], { text: true }),
  );
  deepEqual([typeof strings[0], strings.join('')], ['string', 'é 2']);
  deepEqual(await through(['a;', 'b'], createSplitStream(';', { engine })), [
    Buffer.from('a'),
    Buffer.from('b'),
  ]);
  const lists = await through<string[]>(
    [bytesOf('é;;b;')],
    createSplitStream(';', { ...cuts, text: true, batch: true }),
  );
  deepEqual(lists.flat(), ['é', 'b']);
  await rejects(through(['far too long'], createSplitStream(';', splitOptions)), RangeError);

  const found = { line: 2, offset: 14, text: 'un café, abcd', isCut: false };
  const textsOf = async (lines: AsyncIterable<MatchingLine>) =>
    (await collect(lines)).map(({ line, text }) => `${line}:${text}`);
  for (const search of [
    (options: LineOptions) => searchLines(blob, set, options),
    (options: LineOptions) => searchFileLines('released.txt', set, options),
  ]) {
    deepEqual(await textsOf(search({ invert: true })), ['1:one', '3:three', '4:four']);
    deepEqual(await textsOf(search({ invert: true, start: 4, end: 20 })), ['2:three']);
    deepEqual(await textsOf(search({ invert: true, reverse: true, limit: 2 })), [
      '-1:four',
      '-2:three',
    ]);
  }
  const around: (MatchingLine & LineContext)[] = await collect(
    searchLines(blob, set, { before: 1, after: 1 }),
  );
  deepEqual(around, [
    { line: 1, offset: 0, text: 'one', isCut: false, isContext: true },
    { ...found, isContext: false },
    { line: 3, offset: 19, text: 'three', isCut: false, isContext: true },
  ]);
  const detailed: (MatchingLine & LineDetails)[][] = await collect(
    searchFileLines('released.txt', set, { details: true, merge: true, batch: true }),
  );
  deepEqual(detailed, [[{ ...found, start: 4, spans: [{ start: 9, end: 13, index: 0 }] }]]);
}

console.log('done');
