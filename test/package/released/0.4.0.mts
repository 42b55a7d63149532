// Written against version 0.4.0, with each export, type and option that it added. It must compile and
// run unchanged with every later version: add a file for a new release, and leave this one alone.

import { deepEqual, equal } from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { compile, count, findAll, replaceAll } from 'boyer-moore-wasm';
import { createReplaceStream, createSplitStream } from 'boyer-moore-wasm/node';
import { compileSet } from 'boyer-moore-wasm/set';
import { Replacer, type Segment, Segmenter } from 'boyer-moore-wasm/stream';

const tags = new Segmenter(compileSet(['<think>', '</think>']), { text: true });
const segments: Segment<string>[] = [...tags.push('Hi <thi'), ...tags.push('nk><'), ...tags.end()];
deepEqual(segments, [
  { data: 'Hi ', offset: 0, index: -1 },
  { data: '<think>', offset: 3, index: 0 },
  { data: '<', offset: 10, index: -1 },
]);
const chunk = Uint8Array.of(1, 2, 3);
const [{ data }]: Segment[] = new Segmenter(2, { limit: 1, merge: true }).push(chunk);
equal(typeof data !== 'string' && data.buffer, chunk.buffer);

const latin = { wholeWord: /[\p{sc=Latin}\p{N}]/u };
equal(compileSet(['API', '東京'], latin).count('東京でAPIを使う, RAPID'), 2);
equal(count('10.0.0.1 10.0.0.1.5', '10.0.0.1', { wholeWord: /[\d.]/ }), 1);

for (const signature of ['48 ? ? E8', '48 [2] E8'])
  deepEqual([...findAll(Uint8Array.of(0, 0x48, 1, 2, 0xe8), signature, { encoding: 'hex' })], [1]);

equal(compileSet(['ab', 'bc'], { merge: true }).replaceAll('abc', '*'), '*');
equal(new Replacer(compile('aa', { merge: true }), '*', { text: true }).push('aaab'), '*b');

equal(createReplaceStream('a', 'b', { highWaterMark: 5 }).writableHighWaterMark, 5);
equal(createSplitStream('a', { highWaterMark: 5 }).readableHighWaterMark, 5);

equal(await new Response(replaceAll(Buffer.from('ax'), 'x', 'y')).text(), 'ay');

for (const [flags, output] of Object.entries({
  '-x -m -1': 'ab\n',
  '-o -b': '0:ab\n6:ab\n',
  '-A0 --group-separator ==': 'ab\n==\nxab\n',
  '-A0 --no-group-separator -s -h': 'ab\nxab\n',
})) {
  const args = [...flags.split(' '), 'ab'];
  equal(
    `${spawnSync('node_modules/.bin/bmsearch', args, { input: 'ab\nc\nxab\n' }).stdout}`,
    output,
  );
}

console.log('done');
