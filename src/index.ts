export {
  count,
  findAll,
  includes,
  indexOf,
  lastIndexOf,
  matches,
  replaceAll,
  split,
} from './one-shot.js';
export { compile } from './searcher.js';
export type {
  Bytes,
  CompileOptions,
  EngineName,
  Haystack,
  MatchOptions,
  Needle,
  RangeOptions,
  Replacement,
  Searcher,
  SearchOptions,
} from './types.js';
export { allocate, useWasmModule } from './wasm-setup.js';
