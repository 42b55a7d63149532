export { searchLines } from '../lines/search-lines.js';
export type { LineOptions, MatchingLine } from '../lines/types.js';
export { ReplaceStream } from './replace-stream.js';
export { Scanner } from './scanner.js';
export { countStream, searchStream } from './search-stream.js';
export { type SplitOptions, SplitStream } from './split-stream.js';
export type { ByteSource, ScannerOptions, StreamOptions } from './types.js';
