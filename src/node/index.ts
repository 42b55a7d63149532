import type { LineOptions as ExactLineOptions } from '../lines/types.js';
import type { Exported } from '../types.js';
import type { FileOptions as ExactFileOptions } from './search-file.js';

export type { LineContext, LineDetails, LineSpan, MatchingLine } from '../lines/types.js';
export { countFile, searchFile, searchFileLines } from './search-file.js';
export { createReplaceStream, createSplitStream } from './transforms.js';
export type FileOptions = Exported<ExactFileOptions>;
export type LineOptions = Exported<ExactLineOptions>;
