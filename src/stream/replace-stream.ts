import { MatchList } from '../engine/match-list.js';
import { readOptions } from '../input/options.js';
import { compileQuery } from '../search/compiled-needle.js';
import { tallyApart } from '../search/cutter.js';
import { Mender, readReplacements } from '../search/mender.js';
import type { Query } from '../search/query.js';
import type {
  BytesReplacer,
  CompileOptions,
  Needle,
  NeedleSet,
  Replacement,
  ReplaceOptions,
} from '../types.js';
import { createChunkSearch } from './chunk-search.js';
import { readStreamRange } from './options.js';
import { PulledTransform } from './pulled-transform.js';
import type { Sink } from './reading.js';
import { RecentBytes } from './recent-bytes.js';
import type { ChunkSearch } from './search-types.js';
import { sliceSize } from './turns.js';

/**
 * A web `TransformStream` of the same bytes as `replaceAll` gives.
 * @example const secure = response.body.pipeThrough(new ReplaceStream('http://', 'https://'));
 * @throws {TypeError | RangeError} for an empty needle, or an argument that it cannot take.
 */
export class ReplaceStream extends PulledTransform<Uint8Array> {
  constructor(
    set: NeedleSet,
    replacements: readonly Replacement[],
    options?: ReplaceOptions & CompileOptions,
  );
  constructor(
    needle: Needle | NeedleSet,
    replacement: Replacement | BytesReplacer,
    options?: ReplaceOptions & CompileOptions,
  );
  constructor(
    needle: Needle | NeedleSet,
    replacement: unknown,
    options?: ReplaceOptions & CompileOptions,
  ) {
    const checked = readOptions(options);
    const query = compileQuery(needle, checked);
    super(new Replacer(query, replacement, checked), sliceSize(query.matcherForBytes()), false);
  }
}

class Replacer implements Sink<Uint8Array, Uint8Array> {
  readonly isDone: boolean = false;
  private readonly matches: MatchList;
  private readonly search: ChunkSearch;
  private readonly mender: Mender;
  private readonly recent: RecentBytes = new RecentBytes();

  constructor(query: Query, replacement: unknown, options: ReplaceOptions) {
    const { recent } = this;
    const matcher = query.matcherForBytes();
    const tally = tallyApart(options);
    this.matches = tally.list = new MatchList(matcher.isSet);
    this.search = createChunkSearch(matcher, tally, readStreamRange(options));
    const encode = query.encodeReplacement.bind(query);
    const replacements = readReplacements(query, replacement, encode, recent.copy.bind(recent));
    this.mender = new Mender(matcher, replacements, recent.copyTo.bind(recent));
  }

  push(chunk: Uint8Array): Iterable<Uint8Array> {
    this.recent.enter(chunk);
    this.search.push(chunk);
    return this.mend();
  }

  end(): Iterable<Uint8Array> {
    this.search.end();
    return this.mend();
  }

  private *mend(): Generator<Uint8Array> {
    const { matches, mender } = this;
    for (const piece of mender.mend(matches, this.search.decided)) yield piece.slice();
    matches.length = 0;
    this.recent.leave(mender.position);
  }
}
