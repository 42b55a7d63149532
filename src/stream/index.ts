export type {
  LineContext,
  LineDetails,
  LineOptions,
  LineSpan,
  MatchingLine,
} from '../lines/types.js';
export { Replacer, Scanner, Segmenter, Splitter } from './classes.js';
export { countStream, searchLines, searchStream } from './iterators.js';
export type {
  ByteSource,
  ScannerOptions,
  Segment,
  SplitOptions,
  StreamOptions,
  TextSource,
} from './types.js';
export { ReplaceStream, SplitStream } from './web-streams.js';
