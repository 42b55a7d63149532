export { ReplaceStream } from './replace-stream.js';
export { Scanner } from './scanner.js';
export { countStream, searchStream } from './search-stream.js';
export type { ByteSource } from './sources.js';
export { type SplitOptions, SplitStream } from './split-stream.js';
export type { ScannerOptions, StreamOptions } from './types.js';
