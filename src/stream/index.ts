export type {
  LineContext,
  LineDetails,
  LineOptions,
  LineSpan,
  MatchingLine,
} from '../lines/types.js';
export { Replacer, Scanner, Splitter } from './classes.js';
export { countStream, searchLines, searchStream } from './iterators.js';
export type {
  ByteSource,
  ScannerOptions,
  SplitOptions,
  StreamOptions,
  TextSource,
} from './types.js';
export { ReplaceStream, SplitStream } from './web-streams.js';
