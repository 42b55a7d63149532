// The ladder's rows for bytes in memory.

import type { Build } from '../build.js';
import { countByIndexOf, indexOfLoop, replaceThroughString, splitBuffer } from '../by-hand.js';
import { checksum, digest } from '../race.js';
import { commonWord, type Source } from '../workload.js';
import type { Row } from './rungs.js';

const LINE_FEED = Buffer.from('\n');

export function byteRows(source: Source): Row<Buffer>[] {
  const word = commonWord(source);
  const needle = Buffer.from(word);
  const inLatin1 = needle.toString('latin1');
  return [
    {
      name: '`findAll` in bytes, a common word',
      ours({ compile }: Build) {
        const searcher = compile(word);
        return (bytes: Buffer): number => checksum(searcher.findAll(bytes));
      },
      byHand: (bytes: Buffer): number => checksum(indexOfLoop(bytes, needle)),
    },
    {
      name: '`count` in bytes, a common word',
      ours({ compile }: Build) {
        const searcher = compile(word);
        return (bytes: Buffer): number => searcher.count(bytes);
      },
      byHand: (bytes: Buffer): number => countByIndexOf(bytes, needle),
    },
    {
      name: '`split` of bytes at `\\n`',
      ours({ compile }: Build) {
        const searcher = compile('\n');
        return (bytes: Buffer): number => searcher.split(bytes).length;
      },
      byHand: (bytes: Buffer): number => splitBuffer(bytes, LINE_FEED).length,
    },
    {
      name: '`replaceAll` in bytes, a common word',
      ours({ compile }: Build) {
        const searcher = compile(word);
        return (bytes: Buffer): number => digest(searcher.replaceAll(bytes, '*'), 1);
      },
      byHand: (bytes: Buffer): number => digest(replaceThroughString(bytes, inLatin1, '*'), 1),
    },
  ];
}
