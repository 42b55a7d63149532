export { searchLines } from './iterators/search-lines.js';
export { countStream, searchStream } from './iterators/search-stream.js';
export type {
  LineContext,
  LineDetails,
  LineOptions,
  LineSpan,
  MatchingLine,
} from './lines/types.js';
export { Replacer } from './sync/replacer.js';
export { Scanner } from './sync/scanner.js';
export { Splitter } from './sync/splitter.js';
export type {
  ByteSource,
  ScannerOptions,
  SplitOptions,
  StreamOptions,
  TextSource,
} from './types.js';
export { ReplaceStream } from './web/replace-stream.js';
export { SplitStream } from './web/split-stream.js';
