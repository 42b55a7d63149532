// What must hold on every host. It needs no test runner, and no global beyond the language's own.

const bytesOf = (text) =>
  Uint8Array.from(unescape(encodeURIComponent(text)), (byte) => byte.charCodeAt(0));
const textOf = (bytes) => String.fromCharCode(...bytes);

function same(actual, expected) {
  const [got, wanted] = [actual, expected].map((value) =>
    JSON.stringify(value, (_, part) => (ArrayBuffer.isView(part) ? [...part] : part)),
  );
  if (got !== wanted) throw new Error(`${got?.slice(0, 200)} is not ${wanted.slice(0, 200)}`);
}

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

async function readAll(stream) {
  const items = [];
  const reader = stream.getReader();
  for (let read = await reader.read(); !read.done; read = await reader.read())
    items.push(read.value);
  return items;
}

async function errorOf(action) {
  try {
    await action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

const streamOf = (...texts) =>
  new ReadableStream({
    start(controller) {
      for (const text of texts) controller.enqueue(bytesOf(text));
      controller.close();
    },
  });

/** Many slices long. The filler has none of the planted words. */
const SIZE = 8 * 1024 * 1024;
const PLACES = [0, 70_001, 131_069, 5_000_000, SIZE - 200];

function planted(bytes, text, places = PLACES) {
  bytes.set(bytesOf('nee dle hay need'));
  for (let filled = 16; filled < bytes.length; filled *= 2) bytes.copyWithin(filled, 0, filled);
  for (const place of places) bytes.set(bytesOf(text), place);
  return bytes;
}

/** Each check takes the entries and the options. `needs` names a global, or what the launcher gives. */
const CHECKS = {
  'the entry /bytes': {
    run({ core, main }, options) {
      const bytes = planted(globalThis.Buffer?.alloc(SIZE) ?? new Uint8Array(SIZE), 'poiré\r\n');
      same(core.compile('a').engine, main.compile('a').engine);
      same(core.findAll(bytes, 'poiré', options), PLACES);
      const ends = PLACES.map((place) => place + 6);
      same(core.findAll(bytes, '\r\n', options), ends);
      same(core.lastIndexOf(bytes, 13, { ...options, end: SIZE - 200 }), ends[3]);
    },
  },
  'a small search': {
    run({ main }, options) {
      same(main.indexOf(bytesOf('a poiré'), 'poiré', options), 2);
      same(main.findAll('abababa', 'aba', options), [0, 2, 4]);
    },
  },
  'a large search': {
    run({ main }, options) {
      for (const needle of ['needle', 'Q', 'a long needle, '.repeat(9)]) {
        const searcher = main.compile(needle, options);
        for (const bytes of [new Uint8Array(SIZE), main.allocate(SIZE)]) {
          same(searcher.findAll(planted(bytes, needle)), PLACES);
          same(searcher.lastIndexOf(bytes, { end: SIZE - 200 }), PLACES.at(-2));
        }
      }
    },
  },
  'case, words and strings': {
    run({ main }, options) {
      const searcher = main.compile('иголка', { ...options, ignoreCase: true, wholeWord: true });
      same(
        searcher.findAll(planted(new Uint8Array(SIZE), ' Иголка иголкам')),
        PLACES.map((place) => place + 1),
      );
      same(searcher.findAll(`${'сено '.repeat(50_000)}ИГОЛКА иголкам`), [250_000]);
    },
  },
  'long strings of narrow and of wide units': {
    run({ set }, options) {
      for (const last of ['é', '\udc00']) {
        const words = set.compileSet([`caf${last}`, 'one', 'two', 'three', 'four'], options);
        const text = `${'.'.repeat(70_000)}caf${last}`.repeat(9);
        same(
          words.findAll(text).offsets,
          [0, 1, 2, 3, 4, 5, 6, 7, 8].map((place) => 70_000 + 70_004 * place),
        );
      }
    },
  },
  'a record of text that waits outside the heap': {
    run({ stream }, options) {
      const splitter = new stream.Splitter(';', { ...options, text: true });
      const chunks = ['é', '\ufeff\ud800', 'a', 'b'].map((units) => units.repeat(1_100_000));
      for (const chunk of chunks) splitter.push(chunk);
      same(splitter.push(';')[0] === chunks.join(''), true);
      same([splitter.push(`${'a'.repeat(5e6)};the end`).length, splitter.end()], [1, ['the end']]);
    },
  },
  'splitting and replacing': {
    run({ main }, options) {
      const pieces = main.split(bytesOf('a\nb\n'), '\n', { ...options, dropEmptyLast: true });
      same(pieces.map(textOf), ['a', 'b']);
      same(main.split('a,'.repeat(300_000), ',', options).length, 300_001);
      same(
        main.replaceAll('a-b-c', '-', (_, offset) => `${offset}`, options),
        'a1b3c',
      );
    },
  },
  'a set': {
    run({ set }, options) {
      const words = set.compileSet(['he', 'she', 'hers', 'his', 'ours'], options);
      same(words.replaceAll('ushers', ['1', '2', '3', '4', '5']), 'u2rs');
      same(words.findAll(planted(new Uint8Array(SIZE), 'ushers')), {
        offsets: PLACES.flatMap((place) => [place + 1, place + 2, place + 2]),
        lengths: PLACES.flatMap(() => [3, 4, 2]),
        indexes: PLACES.flatMap(() => [1, 2, 0]),
      });
    },
  },
  'wildcards, accents and merging': {
    run({ main, set }, options) {
      const bytes = planted(new Uint8Array(SIZE), 'Cafe\u0301');
      same(main.findAll(bytes, '43 ?? 6? 65', { ...options, encoding: 'hex' }), PLACES);
      const words = set.compileSet(['CAFÉ', 'af'], {
        ...options,
        ignoreCase: true,
        ignoreAccents: true,
      });
      same(
        words.findAll(bytes, { merge: true }).lengths,
        PLACES.map(() => 6),
      );
    },
  },
  'a stream of text': {
    run({ stream }, options) {
      const replacer = new stream.Replacer('STOP', '.', { ...options, text: true });
      same([replacer.push('go ST'), replacer.push('OP S'), replacer.end()], ['go ', '. ', 'S']);
      const words = new stream.Segmenter('API', { ...options, text: true, wholeWord: /\w/ });
      same(
        ['でAP', 'Iを APIs'].flatMap((token) => words.push(token)).map(({ data }) => data),
        ['で', 'API', 'を APIs'],
      );
    },
  },
  'chunks, and their offsets past 2^32': {
    async run({ stream }, options) {
      const chunks = ['hay nee', 'dle needle'].map(bytesOf);
      same(await collect(stream.searchStream(chunks, 'needle', options)), [4, 11]);
      const scanner = new stream.Scanner('needle', { ...options, start: 2 ** 32 });
      const filler = new Uint8Array(SIZE);
      for (let pushed = 0; pushed < 2 ** 32; pushed += SIZE) scanner.push(filler);
      same(
        chunks.map((chunk) => scanner.push(chunk)),
        [[], [2 ** 32 + 4, 2 ** 32 + 11]],
      );
    },
  },
  'the textbook': {
    run({ textbook }) {
      const steps = [...textbook.trace('here is a simple example', 'example')];
      same(
        steps.map(({ shift }) => shift),
        [0, 7, 9, 15, 17],
      );
    },
  },
  'an array past 2^31': {
    needs: 'largeArrays',
    run({ main }, options) {
      const create = (size) => globalThis.Buffer?.alloc(size) ?? new Uint8Array(size);
      // Once this loop has made `subarray` hot, Deno's gives an empty view past 2^31.
      const small = planted(create(6000), 'abc', [5000]);
      for (let call = 0; call < 20_000; call++)
        same(main.indexOf(small.subarray(call & 63), 'abc', options), 5000 - (call & 63));
      const large = create(2 ** 31 + 64);
      large.set(bytesOf('END'), 2 ** 31 + 5);
      same(main.indexOf(large, 'END', options), 2 ** 31 + 5);
      same(main.split(large, 'END', { ...options, start: 2 ** 31 })[1].length, 56);
    },
  },
  'code pages and lines': {
    needs: 'TextDecoder',
    async run({ main, stream }, options) {
      same(main.indexOf(Uint8Array.of(53, 128), '€', { ...options, encoding: 'windows-1252' }), 1);
      same(await collect(stream.searchLines([bytesOf('ok\r\né bad\n')], 'bad', options)), [
        { line: 2, offset: 7, text: 'é bad', isCut: false },
      ]);
      const around = { ...options, invert: true, before: 1 };
      const lines = await collect(
        stream.searchLines([bytesOf('bad\n'.repeat(99)), bytesOf('ok')], 'bad', around),
      );
      same(
        lines.map(({ line, isContext }) => [line, isContext]),
        [
          [99, true],
          [100, false],
        ],
      );
    },
    without: ({ stream }) => collect(stream.searchLines([bytesOf('bad')], 'bad')),
  },
  'web streams': {
    needs: 'TransformStream',
    async run({ stream }, options) {
      const records = streamOf('a=1\r', '\nb=2')
        .pipeThrough(new stream.ReplaceStream('=', ': ', options))
        .pipeThrough(new stream.SplitStream('\r\n', options));
      same((await readAll(records)).map(textOf), ['a: 1', 'b: 2']);

      const [branch, other] = streamOf('a needle', 'needle').tee();
      same(await stream.countStream(branch, 'needle', { ...options, limit: 1 }), 1);
      same((await readAll(other)).map(textOf).join(''), 'a needleneedle');

      const blob = new Blob([planted(new Uint8Array(SIZE), 'needle')]);
      same(await collect(stream.searchStream(blob, 'needle', options)), PLACES);
      const [last] = await collect(
        stream.searchLines(blob, 'needle', { ...options, reverse: true }),
      );
      same([last.line, last.offset], [-1, 0]);
      same(await stream.countStream(new Response(blob).body, 'needle', options), PLACES.length);

      const controller = new AbortController();
      const { signal } = controller;
      setTimeout(() => controller.abort(new Error('too slow')), 5);
      const silent = () => stream.countStream(new ReadableStream(), 'x', { ...options, signal });
      same((await errorOf(silent)).message, 'too slow');
    },
    without: ({ stream }) => new stream.SplitStream('\n'),
  },
  'Buffers for Buffers': {
    needs: 'StreamSearch',
    run({ stream }, options) {
      const [splitter, segmenter] = [stream.Splitter, stream.Segmenter].map(
        (Kind) => new Kind('<>', options),
      );
      const replacer = new stream.Replacer('<>', (match) => `[${match}]`, options);
      const chunks = ['a<', 'b<', '>'].map((text) => Buffer.from(text));
      const records = chunks.flatMap((chunk) => splitter.push(chunk));
      const segments = chunks.flatMap((chunk) => segmenter.push(chunk));
      same([...records, ...segments.map(({ data }) => data)].map(String), [
        'a<b',
        'a',
        '<',
        'b',
        '<>',
      ]);
      same(chunks.map((chunk) => textOf(replacer.push(chunk))).join(''), 'a<b[<>]');
    },
  },
  'the streamsearch class': {
    needs: 'StreamSearch',
    run({ StreamSearch }) {
      let seen = '';
      const search = new StreamSearch('aab', (isMatch, data, start, end) => {
        seen += (data?.toString('latin1', start, end) ?? '') + (isMatch ? '|' : '');
      });
      for (const chunk of ['xaa', 'aby']) search.push(chunk);
      same(seen, 'xa|y');
    },
  },
  'a file, on one thread and on two': {
    needs: 'node',
    async run({ node, file }, options) {
      for (const threads of [1, 2]) {
        const chosen = { ...options, threads };
        same(await node.countFile(file.path, 'needle', chosen), file.offsets.length);
        same(await collect(node.searchFile(file.path, 'needle', chosen)), file.offsets);
      }
      const [first] = await collect(node.searchFileLines(file.path, 'needle', options));
      same([first.line, first.offset], [1, file.offsets[0]]);
    },
  },
};

/** How often `run` calls a method, unless that cannot be watched. */
function callsOf(owner, name, run) {
  const original = owner?.[name];
  let calls = 0;
  function watched(...args) {
    calls++;
    return original.apply(this, args);
  }
  if (!original || !Reflect.defineProperty(owner, name, { value: watched })) return undefined;
  run();
  owner[name] = original;
  return calls;
}

/** What the library leaves to the host's native code. Results cannot show that, since they are the same either way. */
function nativeWays({ main, set }) {
  const [words, text] = [
    set.compileSet(['one', 'two', 'three', 'four', 'five']),
    '.'.repeat(200_000),
  ];
  // Loading the kernel reads a string too.
  words.count(text);
  const reads = callsOf(String.prototype, 'charCodeAt', () => words.count(text));
  const searches = callsOf(globalThis.Buffer?.prototype, 'indexOf', () =>
    main.indexOf(globalThis.Buffer?.alloc(9999) ?? new Uint8Array(9999), 'x'),
  );
  return [
    reads < text.length / 100 && 'copy of a string',
    searches > 0 && 'search of bytes',
  ].filter(Boolean);
}

/** Gives the engine that serves, its native ways, the checks that the host lacks the means for, and the failures. */
export async function conform(host) {
  const { engine } = host.main.compile('needle');
  const outcome = { engine, native: nativeWays(host), skipped: [], failures: [] };
  for (const [name, { needs, run, without }] of Object.entries(CHECKS)) {
    try {
      if (needs === undefined || host[needs] || globalThis[needs]) {
        for (const choice of new Set(['auto', engine, 'js'])) await run(host, { engine: choice });
        continue;
      }
      if (!outcome.skipped.includes(needs)) outcome.skipped.push(needs);
      if (without) same((await errorOf(() => without(host))).message.includes(needs), true);
    } catch (error) {
      outcome.failures.push(`${name}: ${error}`);
    }
  }
  return outcome;
}
