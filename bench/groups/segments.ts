// A `Segmenter` on an upload, and on the tokens of a language model's answer.

import type { Build } from '../build.js';
import { tagSplitter } from '../by-hand.js';
import type { Job, Peer } from '../job.js';
import { TheirStreamSearch } from '../peers.js';
import type { Run } from '../race.js';
import { randomBytes } from '../sources.js';
import { BOUNDARIES, scatter, tokensOf } from '../streams.js';
import { cut, fillWith, firstTexts, type Source, textOf, type Workload } from '../workload.js';

const UPLOAD_SIZE = 16 * 1024 * 1024;
const PARTS_PER_UPLOAD = 8;
const CHUNK_SIZES = [64 * 1024, 16 * 1024, 1024];
const TAGS = ['<think>', '</think>'] as const;
/** In characters, between one tag and the next. */
const TURN_LENGTHS = [2000, 100];

export function* segments(workload: Workload): Iterable<Job> {
  const [text] = firstTexts(workload, 1);
  for (const source of [randomBytes(), text])
    for (const boundary of BOUNDARIES) {
      const needle = Buffer.from(`\r\n--${boundary}`);
      const file = fillWith(Buffer.alloc(UPLOAD_SIZE), source);
      const body = scatter([needle], PARTS_PER_UPLOAD, file, workload.seed);
      const name = `${source.name}, a boundary of ${boundary.length} bytes`;
      for (const size of CHUNK_SIZES) yield uploading(name, needle, cut(body, size));
    }
  for (const length of TURN_LENGTHS) yield thinking(text, length);
}

/** The result is the sum of the parts' lengths, each weighted by its part's number. */
function uploading(name: string, needle: Buffer, chunks: readonly Buffer[]): Job {
  const byStreamSearch = (): number => {
    let [part, sum] = [1, 0];
    const search = new TheirStreamSearch(needle, (isMatch, data, start, end): void => {
      if (data) sum += part * (end - start);
      if (isMatch) part++;
    });
    for (const chunk of chunks) search.push(chunk);
    search.destroy();
    return sum;
  };
  return {
    series: 'an upload',
    name,
    column: `chunks of ${chunks[0].length / 1024} KiB`,
    bytes: UPLOAD_SIZE,
    ours:
      ({ Segmenter }: Build): Run =>
      (): number => {
        const segmenter = new Segmenter(needle);
        let [part, sum] = [1, 0];
        for (let place = 0; place <= chunks.length; place++) {
          const given = place < chunks.length ? segmenter.push(chunks[place]) : segmenter.end();
          for (const { data, index } of given)
            if (index < 0) sum += part * data.length;
            else part++;
        }
        return sum;
      },
    peers: (): Peer[] => [{ name: '`streamsearch`', run: byStreamSearch }],
  };
}

/** The result is the length of the answer, and twice that of the thoughts. */
function thinking(source: Source, turnLength: number): Job {
  const turns = textOf(source, 400_000).match(new RegExp(`.{1,${turnLength}}`, 'gsu')) as string[];
  const tokens = tokensOf(turns.map((turn, place) => TAGS[place % 2] + turn).join(''));
  const byHand = (): number => {
    let sum = 0;
    const push = tagSplitter(...TAGS, (text: string, isInside: boolean): void => {
      sum += text.length * (isInside ? 2 : 1);
    });
    for (const token of tokens) push(token);
    push();
    return sum;
  };
  return {
    name: `\`<think>\` tags in tokens of about 4 characters, one in every ${turnLength}`,
    calls: tokens.length,
    ours({ compileSet, Segmenter }: Build): Run {
      const tags = compileSet(TAGS);
      return (): number => {
        const segmenter = new Segmenter(tags, { text: true });
        let [weight, sum] = [1, 0];
        for (let place = 0; place <= tokens.length; place++) {
          const given = place < tokens.length ? segmenter.push(tokens[place]) : segmenter.end();
          for (const { data, index } of given)
            if (index < 0) sum += weight * data.length;
            else weight = index === 0 ? 2 : 1;
        }
        return sum;
      };
    },
    peers: (): Peer[] => [{ name: '`indexOf` and `endsWith`', run: byHand }],
  };
}
