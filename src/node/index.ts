export type { LineOptions, MatchingLine } from '../lines/types.js';
export { countFile, searchFile, searchFileLines } from './search-file.js';
export type { FileOptions } from './types.js';
