// The jobs that run in Chromium.

import type { Build } from '../build.js';
import { strings } from '../groups/strings.js';
import { type Job, type Peer, type Results, raceJobs, type Setup } from '../job.js';
import { cutIntoStrings, jobsOnRung, RUNG_INPUT_SIZE, RUNGS } from '../ladder/rungs.js';
import { stringRows } from '../ladder/strings.js';
import { checksum, type Run } from '../race.js';
import { pickWords } from '../sets/cases.js';
import { countingJobs, taggingJobs } from '../sets/jobs.js';
import {
  cutNeedle,
  fillWith,
  HAYSTACK_SIZE,
  NEEDLE_LENGTHS,
  type Source,
  type Workload,
} from '../workload.js';

export async function run(names: string[], seed: number, setup: Setup): Promise<Results> {
  const sources = await Promise.all(
    names.map(async (name: string, index: number): Promise<Source> => {
      const response = await fetch(`/sources/${index}`);
      return { name, bytes: new Uint8Array(await response.arrayBuffer()), isText: true };
    }),
  );
  return raceJobs(jobs({ sources, seed }), setup);
}

function* jobs({ sources, seed }: Workload): Iterable<Job> {
  const [source] = sources;
  const [rows, text] = [
    stringRows(source, seed),
    fillWith(new Uint8Array(RUNG_INPUT_SIZE), source),
  ];
  for (const size of RUNGS) yield* jobsOnRung(rows, size, cutIntoStrings(text, size));
  yield* bytes(source, seed);
  yield* strings({ sources, seed });
  for (const count of [5, 30, 100, 1000]) {
    const needles = pickWords(source, count, seed);
    yield* countingJobs({ label: `${source.name} words`, source, needles });
  }
  yield* taggingJobs(source, seed);
  yield droppedFile();
}

function* bytes(source: Source, seed: number): Iterable<Job> {
  const haystack = fillWith(new Uint8Array(HAYSTACK_SIZE), source);
  for (const length of NEEDLE_LENGTHS) {
    const needle = cutNeedle(source, length, seed);
    yield {
      series: `\`findAll\` on ${source.name} bytes`,
      name: `${length} bytes`,
      bytes: HAYSTACK_SIZE,
      rounds: 5,
      ours:
        ({ findAll }: Build): Run =>
        () =>
          checksum(findAll(haystack, needle, { engine: 'wasm' })),
      peers: (): Peer[] => [
        {
          name: 'a `Uint8Array#indexOf`-and-compare loop',
          run: () => checksum(indexOfAndCompare(haystack, needle)),
        },
      ],
    };
  }
}

function indexOfAndCompare(haystack: Uint8Array, needle: Uint8Array): number[] {
  const offsets: number[] = [];
  for (let at = haystack.indexOf(needle[0]); at >= 0; at = haystack.indexOf(needle[0], at + 1)) {
    let matched = 1;
    while (matched < needle.length && haystack[at + matched] === needle[matched]) matched++;
    if (matched === needle.length) offsets.push(at);
  }
  return offsets;
}

function droppedFile(): Job {
  const [file] = (document.querySelector('input') as HTMLInputElement).files as FileList;
  const onlyRead = async (): Promise<number> => {
    const reader = file.stream().getReader();
    let size = 0;
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read())
      size += chunk.value.length;
    return size;
  };
  return {
    name: '`countStream` on a `File` of 512 MiB',
    bytes: file.size,
    rounds: 3,
    expected: (): number => file.size,
    ours:
      ({ countStream }: Build): Run =>
      async (): Promise<number> => {
        let size = 0;
        // No UTF-8 text holds this byte.
        const found = await countStream(file, 'the\xff', {
          encoding: 'latin1',
          onProgress: (read: number) => (size = read),
        });
        return size + found;
      },
    peers: (): Peer[] => [{ name: 'only reading `file.stream()`', run: onlyRead }],
  };
}
