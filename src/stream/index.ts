import type { LineOptions as ExactLineOptions } from '../lines/types.js';
import type { Exported } from '../types.js';
import type * as Exact from './types.js';

export type { LineContext, LineDetails, LineSpan, MatchingLine } from '../lines/types.js';
export { Replacer, Scanner, Segmenter, Splitter } from './classes.js';
export { countStream, searchLines, searchStream } from './iterators.js';
export type { ByteSource, Segment, TextSource } from './types.js';
export { ReplaceStream, SplitStream } from './web-streams.js';
export type LineOptions = Exported<ExactLineOptions>;
export type ScannerOptions = Exported<Exact.ScannerOptions>;
export type SplitOptions = Exported<Exact.SplitOptions>;
export type StreamOptions = Exported<Exact.StreamOptions>;
