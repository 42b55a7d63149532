export type {
  LineContext,
  LineDetails,
  LineOptions,
  LineSpan,
  MatchingLine,
} from '../lines/types.js';
export { countStream, searchLines, searchStream } from './iterators.js';
export { Replacer } from './replacer.js';
export { Scanner } from './scanner.js';
export { Splitter } from './splitter.js';
export type {
  ByteSource,
  ScannerOptions,
  SplitOptions,
  StreamOptions,
  TextSource,
} from './types.js';
export { ReplaceStream, SplitStream } from './web-streams.js';
