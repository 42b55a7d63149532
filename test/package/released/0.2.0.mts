// Written against version 0.2.0, with each export, type and option that it added. It must compile and
// run unchanged with every later version: add a file for a new release, and leave this one alone.

import { deepEqual, equal, rejects } from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import {
  type BytesReplacer,
  type CompileOptions,
  type CutOptions,
  compile,
  findAll,
  type ReplaceOptions,
  replaceAll,
  type StringReplacer,
  split,
} from 'boyer-moore-wasm';
import {
  countFile,
  type MatchingLine as FileLine,
  type LineOptions as FileLineOptions,
  type FileOptions,
  searchFile,
  searchFileLines,
} from 'boyer-moore-wasm/node';
import { compileSet, type Match, type MatchColumns, type NeedleSet } from 'boyer-moore-wasm/set';
import {
  countStream,
  type LineOptions,
  type MatchingLine,
  ReplaceStream,
  Scanner,
  type ScannerOptions,
  type SplitOptions,
  SplitStream,
  type StreamOptions,
  searchLines,
  searchStream,
} from 'boyer-moore-wasm/stream';

type Equal<A, B> = [A, B] extends [B, A] ? true : false;
true satisfies Equal<Match, { offset: number; length: number; index: number }>;
true satisfies Equal<
  MatchColumns,
  { offsets: Float64Array; lengths: Uint32Array; indexes: Uint32Array }
>;
true satisfies Equal<MatchingLine, { line: number; offset: number; text: string; isCut: boolean }>;
true satisfies Equal<[FileLine, FileLineOptions], [MatchingLine, LineOptions]>;
true satisfies Equal<ReturnType<typeof searchLines>, AsyncIterableIterator<MatchingLine>>;
true satisfies Equal<ReturnType<typeof searchFileLines>, AsyncIterableIterator<MatchingLine>>;
true satisfies Equal<Parameters<Scanner['push']>['length'], 1>;
true satisfies Equal<ReturnType<Scanner['end']>, Float64Array>;
true satisfies Equal<ReturnType<Scanner<MatchColumns>['push']>, MatchColumns>;
true satisfies Equal<SplitStream['readable'], ReadableStream<Uint8Array>>;
true satisfies Equal<SplitStream<true>['readable'], ReadableStream<Uint8Array[]>>;
true satisfies Equal<ReplaceStream['readable'], ReadableStream<Uint8Array>>;

const bytesOf = (text: string) => new TextEncoder().encode(text);
const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

const TEXT = 'he, She\r\nushers he';
const blob = new Blob([TEXT]);
writeFileSync('released.txt', TEXT);
const numbered: StringReplacer = (match, offset, index) => `${match}${offset}.${index}`;
const doubled: BytesReplacer = (match) => Uint8Array.of(...match, ...match);
const some: ReplaceOptions = { start: 1, end: 99, limit: 1 };
const cuts: CutOptions = { keepDelimiter: true, dropEmptyLast: true };

for (const engine of ['auto', 'wasm', 'js'] as const) {
  const words: CompileOptions = { engine, ignoreCase: true, wholeWord: true };
  deepEqual(findAll(TEXT, 'HE', words), Float64Array.of(0, 16));
  equal(replaceAll(TEXT, 'he', numbered, { ...some, engine }), 'he, She5.0\r\nushers he');
  equal(textOf(compile('he', words).replaceAll(bytesOf(TEXT), doubled, some)), `${TEXT}he`);
  deepEqual(split('a;b;', ';', { ...cuts, engine }), ['a;', 'b;']);
  deepEqual(compile(';').split(bytesOf('a;b;c'), { limit: 1 }).map(textOf), ['a', 'b;c']);

  const set: NeedleSet = compileSet(new Set(['he', 'she']), words);
  const all: Match[] = [
    { offset: 0, length: 2, index: 0 },
    { offset: 4, length: 3, index: 1 },
    { offset: 16, length: 2, index: 0 },
  ];
  const columns = {
    offsets: Float64Array.of(0, 4, 16),
    lengths: Uint32Array.of(2, 3, 2),
    indexes: Uint32Array.of(0, 1, 0),
  };
  deepEqual([set.size, set.engine], [2, engine === 'js' ? 'js' : 'wasm']);
  for (const haystack of [TEXT, bytesOf(TEXT)]) {
    deepEqual([set.find(haystack, 1), set.find(haystack, { end: 1 })], [all[1], undefined]);
    deepEqual([set.includes(haystack), set.count(haystack, { start: 1, limit: 9 })], [true, 2]);
    deepEqual(
      [set.findAll(haystack, { overlapping: false }), [...set.matches(haystack)]],
      [columns, all],
    );
  }
  deepEqual(set.split(TEXT, cuts), ['he', ', She', '\r\nushers he']);
  equal(set.replaceAll(TEXT, ['1', '2']), '1, 2\r\nushers 1');
  equal(set.replaceAll(TEXT, numbered, some), 'he, She4.1\r\nushers he');
  equal(textOf(set.replaceAll(bytesOf(TEXT), [49, bytesOf('2')])), '1, 2\r\nushers 1');
  equal(compileSet([104, bytesOf('he')], { engine }).count(bytesOf('he')), 2);
  equal(compileSet(['user-77', '77-x']).replaceAll('user-77-x', '*'), '*-x');

  const scannerOptions: ScannerOptions = { start: 1, end: 99, overlapping: false, limit: 9 };
  const scanner: Scanner<MatchColumns> = new Scanner(set, scannerOptions);
  deepEqual([...scanner.push(bytesOf(TEXT)).offsets, ...scanner.end().offsets], [4, 16]);
  let progress = 0;
  const watched: StreamOptions = {
    signal: new AbortController().signal,
    onProgress: (bytesRead) => {
      progress = bytesRead;
    },
  };
  deepEqual((await collect(searchStream(blob, set, watched))) satisfies Match[], all);
  deepEqual([progress, await countStream(blob, set)], [TEXT.length, 3]);

  const first = { line: 1, offset: 0, text: 'he, She', isCut: false };
  const lineOptions: LineOptions = {
    ...watched,
    ...words,
    limit: 1,
    maxLineLength: 99,
    encoding: 'utf-8',
  };
  deepEqual((await collect(searchLines(blob, 'he', lineOptions))) satisfies MatchingLine[], [
    first,
  ]);
  deepEqual(await collect(searchFileLines('released.txt', set)), [
    first,
    { line: 2, offset: 16, text: 'ushers he', isCut: false },
  ]);
  for (const threads of [1, 2, 'auto'] as const) {
    const options: FileOptions = { threads, start: -14 };
    deepEqual(
      (await collect(searchFile('released.txt', set, options))) satisfies Match[],
      all.slice(1),
    );
    equal(await countFile('released.txt', set, options), 2);
  }

  const splitOptions: SplitOptions = { ...cuts, ...some, maxRecordLength: 99 };
  const batches: Uint8Array[][] = await collect(
    blob.stream().pipeThrough(new SplitStream(set, { ...splitOptions, batch: true })),
  );
  deepEqual(batches.flat().map(textOf), ['he, She', '\r\nushers he']);
  await rejects(
    collect(blob.stream().pipeThrough(new SplitStream('\n', { maxRecordLength: 3 }))),
    RangeError,
  );
  for (const [replacer, expected] of [
    [new ReplaceStream(set, ['1', 50]), '1, 2\r\nushers 1'],
    [new ReplaceStream('he', doubled, { ...some, ...words }), `${TEXT}he`],
    [
      new ReplaceStream(
        set,
        (match, offset, index) => `${match.byteLength}${offset}${index}`,
        some,
      ),
      'he, 341\r\nushers he',
    ],
  ] as const)
    equal(await new Response(blob.stream().pipeThrough(replacer)).text(), expected);
}

deepEqual(['a,b'].map(compile(',').split, compile(',')), [['a', 'b']]);
console.log('done');
