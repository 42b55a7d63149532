export type {
  LineContext,
  LineDetails,
  LineOptions,
  LineSpan,
  MatchingLine,
} from '../lines/types.js';
export { countFile, type FileOptions, searchFile, searchFileLines } from './search-file.js';
export { createReplaceStream, createSplitStream } from './transforms.js';
