// The needles of the command line, read from their arguments and files, and compiled.

import type { Encoding } from '../pattern/encodings.js';
import { HEX, resolveEncoding } from '../pattern/encodings.js';
import { CompiledNeedle } from '../search/compiled-needle.js';
import { MAX_NEEDLE_LENGTH, type Query, type Source } from '../search/query.js';
import { CompiledSet } from '../set/compiled-set.js';
import type { NeedleArgument, Settings } from './arguments.js';
import { describeError } from './errors.js';
import { readWhole, targetOf } from './input.js';
import { decodeList } from './needle-list.js';
import { rawArgument } from './raw-arguments.js';

/** Two digits and a space for each byte, and line ends. The bytes' own limit is checked after. */
const MAX_HEX_FILE_LENGTH = 4 * MAX_NEEDLE_LENGTH;
/** Room for UTF-16, or hex digits, and a line end for each needle. */
const MAX_LIST_LENGTH = 4 * MAX_NEEDLE_LENGTH;
const NOT_UTF8 =
  "the needle's bytes are not UTF-8, so they cannot come in an argument; give them with --hex";

export class Needles {
  readonly sources: readonly Source[];
  /** A list is a set however many lines it has, so that the output's shape does not depend on that. */
  readonly isSet: boolean;
  /** Whether some needle has a line feed, to be written as each file's own line end. */
  readonly spansLines: boolean;
  private readonly settings: Settings;
  private readonly queries: Map<string, Query> = new Map();

  private constructor(sources: readonly Source[], settings: Settings) {
    this.sources = sources;
    this.settings = settings;
    this.isSet = settings.needles.length > 1 || settings.needles[0].kind === 'list';
    this.spansLines = sources.some(spansLines);
  }

  static async read(settings: Settings): Promise<Needles> {
    const lists: Source[][] = [];
    for (const argument of settings.needles) lists.push(await readArgument(argument, settings));
    const needles = new Needles(lists.flat(), settings);
    // A needle that no file could be searched for is one error, not one for each file.
    if (settings.mode !== 'trace')
      needles.compile(resolveEncoding(settings.encoding), '\n').matcherForBytes();
    return needles;
  }

  /** Why these needles may have found nothing, whatever the files hold. */
  get doubt(): string | undefined {
    const { sources, settings } = this;
    if (settings.needles.some(({ kind, value }) => kind === 'text' && value.includes('\ufffd')))
      return 'nothing found, but the needle has U+FFFD, which stands for bytes that were not UTF-8; give those with --hex';
    const hasLines = (source: Source): boolean =>
      typeof source !== 'string' && /[\r\n]+[^\r\n]/.test(Buffer.from(source).toString('latin1'));
    if (!settings.hex && sources.some(hasLines))
      return 'nothing found, but -f takes all the lines of its file for one needle; for one on each line, use --needle-list';
    return undefined;
  }

  compile(encoding: Encoding, lineEnd: string): Query {
    const key = encoding.name + lineEnd;
    let query = this.queries.get(key);
    if (query === undefined) {
      const { ignoreCase, wholeWord, engine } = this.settings;
      const options = { encoding: encoding.name, ignoreCase, wholeWord, engine };
      const spelt = this.sources.map(
        (source: Source): Source =>
          spansLines(source) ? (source as string).replaceAll('\n', lineEnd) : source,
      );
      query = this.isSet ? new CompiledSet(spelt, options) : new CompiledNeedle(spelt[0], options);
      this.queries.set(key, query);
    }
    return query;
  }
}

function spansLines(source: Source): boolean {
  return typeof source === 'string' && source.includes('\n') && !source.includes('\r');
}

async function readArgument(
  { kind, value }: NeedleArgument,
  settings: Settings,
): Promise<Source[]> {
  if (kind === 'text') {
    if (rawArgument(value)) throw new Error(NOT_UTF8);
    return [finishNeedle(value, settings)];
  }
  const target = targetOf(value);
  try {
    const maxLength =
      kind === 'list' ? MAX_LIST_LENGTH : settings.hex ? MAX_HEX_FILE_LENGTH : MAX_NEEDLE_LENGTH;
    const bytes = await readWhole(target, maxLength);
    if (bytes === undefined)
      throw new Error(`${kind === 'list' ? 'needles' : 'a needle'} must be at most 16 MiB`);
    if (kind === 'file') return [finishNeedle(bytes, settings)];
    return decodeList(bytes, settings.encoding, (line: string): Source => {
      // Checked here, where the line's number is known.
      if (!settings.hex && settings.encoding)
        resolveEncoding(settings.encoding).encode(line, 'needle');
      return finishNeedle(line, settings);
    });
  } catch (error) {
    throw new Error(`${target.name}: ${describeError(error)}`);
  }
}

function finishNeedle(source: Source, { hex }: Settings): Source {
  const digits = hex && (typeof source === 'string' ? source : new TextDecoder().decode(source));
  const needle = digits === false ? source : HEX.encode(digits.replace(/\s+/g, ''), 'needle');
  if (needle.length === 0) throw new Error('the needle is empty');
  return needle;
}
