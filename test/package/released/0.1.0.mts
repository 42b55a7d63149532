// Written against version 0.1.0, with each of its exports, types and options. It must compile and
// run unchanged with every later version: add a file for a new release, and leave this one alone.

import { deepEqual, equal, rejects, throws } from 'node:assert/strict';
import { createReadStream, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import {
  allocate,
  type Bytes,
  type CompileOptions,
  compile,
  count,
  type EngineName,
  findAll,
  type Haystack,
  includes,
  indexOf,
  lastIndexOf,
  type MatchOptions,
  matches,
  type Needle,
  type RangeOptions,
  type Replacement,
  replaceAll,
  type Searcher,
  type SearchOptions,
  split,
  useWasmModule,
} from 'boyer-moore-wasm';
import { countFile, type FileOptions, searchFile } from 'boyer-moore-wasm/node';
import {
  type ByteSource,
  countStream,
  ReplaceStream,
  Scanner,
  type ScannerOptions,
  type SplitOptions,
  SplitStream,
  type StreamOptions,
  searchStream,
} from 'boyer-moore-wasm/stream';
import StreamSearch from 'boyer-moore-wasm/streamsearch';
import {
  goodSuffix,
  lastOccurrence,
  prefixFunction,
  type TraceStep,
  trace,
} from 'boyer-moore-wasm/textbook';

type Equal<A, B> = [A, B] extends [B, A] ? true : false;
true satisfies Equal<Needle, Bytes | string | number | Searcher>;
true satisfies Equal<Replacement, Bytes | string | number>;
true satisfies Equal<Haystack, Bytes | string>;
true satisfies Equal<EngineName, 'wasm' | 'js'>;
true satisfies Equal<ReturnType<Scanner['push']>, Float64Array>;
true satisfies Equal<ReturnType<typeof searchStream>, AsyncIterableIterator<number>>;
true satisfies Equal<ReturnType<typeof searchFile>, AsyncIterableIterator<number>>;
true satisfies Equal<ReturnType<typeof split>, string[] | Uint8Array[]>;

const bytesOf = (text: string) => new TextEncoder().encode(text);
const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

const kernel = createRequire(import.meta.url).resolve('boyer-moore-wasm/kernel.wasm');
useWasmModule(new WebAssembly.Module(readFileSync(kernel)));

const TEXT = 'aaa, AAA, aa';
const bytes: Uint8Array = allocate(TEXT.length);
bytes.set(bytesOf(TEXT));
const { buffer } = bytesOf(TEXT);
const shared = new SharedArrayBuffer(TEXT.length);
new Uint8Array(shared).set(bytes);
const views = [new Int8Array(buffer), new Uint8ClampedArray(buffer), new DataView(buffer)];
const haystacks: Haystack[] = [TEXT, bytes, Buffer.from(TEXT), buffer, shared, ...views];
const range: RangeOptions = { start: 1, end: -1 };
const apart: MatchOptions = { overlapping: false, limit: 2 };
const both: SearchOptions = { ...range, ...apart };
writeFileSync('released.txt', TEXT);

for (const engine of ['auto', 'wasm', 'js'] as const) {
  const options: CompileOptions = { engine, encoding: 'latin1', ignoreCase: true };
  const searcher: Searcher = compile('aa', options);
  equal(searcher.engine, engine === 'js' ? 'js' : 'wasm');
  for (const haystack of haystacks) {
    deepEqual(findAll(haystack, 'aa', options), Float64Array.of(0, 1, 5, 6, 10));
    deepEqual(searcher.findAll(haystack, both), Float64Array.of(1, 5));
    deepEqual([...searcher.matches(haystack, both)], [...matches(haystack, searcher, both)]);
    deepEqual([searcher.count(haystack, range), count(haystack, 'aa', apart)], [3, 2]);
    deepEqual([searcher.indexOf(haystack, 2), indexOf(haystack, 'aa', range)], [5, 1]);
    deepEqual([searcher.lastIndexOf(haystack, range), lastIndexOf(haystack, 'aa', 9)], [6, 1]);
    deepEqual([searcher.includes(haystack, 11), includes(haystack, 'aa')], [false, true]);
  }
  deepEqual(searcher.split(TEXT) satisfies string[], ['', 'a, ', 'A, ', '']);
  deepEqual(split(bytes, 'aa', options).map(textOf), searcher.split(TEXT));
  deepEqual(['1aa2', '3aa4'].map(searcher.split, searcher).flat(), ['1', '2', '3', '4']);
  new Map([['key', TEXT]]).forEach(searcher.split, searcher);
  equal(['aaa', '-'].reduce<Haystack>(searcher.replaceAll.bind(searcher), '1aa2'), '1-a2');
  equal(replaceAll(TEXT, 'aa', '$&', options) satisfies string, '$&a, $&A, $&');
  for (const replacement of ['-', 45, bytesOf('-')] satisfies Replacement[])
    equal(textOf(searcher.replaceAll(bytes, replacement)), '-a, -A, -');

  const scanning: ScannerOptions = { ...options, ...apart, start: 1, end: 11 };
  let progress = 0;
  const reading: StreamOptions = {
    ...scanning,
    signal: new AbortController().signal,
    onProgress(bytesRead) {
      progress = bytesRead;
    },
  };
  const sources = (): ByteSource[] => [
    [bytes],
    new Blob([TEXT]),
    new Blob([TEXT]).stream(),
    createReadStream('released.txt'),
  ];
  for (const source of sources())
    deepEqual(await collect(searchStream(source, 'aa', reading)), [1, 5]);
  for (const source of sources()) equal(await countStream(source, searcher), 5);
  equal(progress, TEXT.length);
  for (const path of ['released.txt', Buffer.from('released.txt'), pathToFileURL('released.txt')]) {
    deepEqual(await collect(searchFile(path, 'aa', reading satisfies FileOptions)), [1, 5]);
    equal(await countFile(path, searcher, { start: -2 }), 1);
  }

  let scanner = new Scanner('aa', scanning);
  deepEqual([...scanner.push(bytesOf('aa')), ...scanner.push(bytesOf('a'))], [1]);
  scanner.reset();
  deepEqual([...scanner.push(bytes)], [1, 5]);
  scanner = new Scanner(searcher);
  equal(scanner.push(bytes).length, 5);

  const splitting: SplitOptions = { ...options, maxRecordLength: 3 };
  const records: ReadableStream<Uint8Array> = new Blob([TEXT])
    .stream()
    .pipeThrough(new ReplaceStream(', ', ';', options))
    .pipeThrough(new SplitStream(';', splitting));
  deepEqual((await collect(records)).map(textOf), ['aaa', 'AAA', 'aa']);
}

for (const needle of [',', 44, bytesOf(','), compile(',')] satisfies Needle[])
  equal(count(bytes, needle), 2);
for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'ascii', 'hex', 'windows-1251'])
  equal(count(replaceAll(Uint8Array.of(0), 0, 'ab', { encoding }), 'ab', { encoding }), 1);
equal(count('ab', ''), 3);
throws(() => split('ab', ''), RangeError);
throws(() => compile('a').count('a', { ignoreCase: true } as SearchOptions), TypeError);
await rejects(countFile('absent.txt', 'a'), { code: 'ENOENT' });

class Lines extends SplitStream {
  constructor() {
    super('\n');
  }
}
class Counter extends Scanner {
  take(chunk: Bytes): number {
    return this.push(chunk).length;
  }
}
equal(new Lines() instanceof TransformStream, true);
equal(new Lines().readable.locked satisfies boolean, false);
equal(new Counter('aa').take(bytes), 3);

let seen = '';
const search = new StreamSearch(', ', (isMatch, data, start, end, isSafeData) => {
  isSafeData satisfies boolean;
  seen += (data?.toString('latin1', start, end) ?? '') + (isMatch ? '|' : '');
});
search.maxMatches = 1;
deepEqual([search.push(TEXT, 1), search.matches, search.push(TEXT)], [5, 1, undefined]);
search.reset();
search.push(Buffer.from('b,'));
search.destroy();
equal(seen, 'aa|b,');

const step: TraceStep = {
  shift: 0,
  comparisons: 1,
  matched: false,
  badCharacterShift: 2,
  goodSuffixShift: 1,
  advance: 2,
};
deepEqual([...trace('xyz', 'ab')], [step]);
deepEqual([...lastOccurrence('aba').values()], [3, 2]);
deepEqual([prefixFunction('aba').join(), goodSuffix('aba').join()], ['0,0,0,1', '2,2,2,1']);

console.log('done');
