// The main entry: one needle, in a haystack in memory.

export { useWasmModule } from './core/use-wasm-module.js';
export { allocate } from './search/allocate.js';
export {
  count,
  findAll,
  includes,
  indexOf,
  lastIndexOf,
  matches,
  replaceAll,
  split,
} from './search/one-shot.js';
export { compile } from './search/searcher.js';
export type {
  Bytes,
  BytesReplacer,
  BytesSearcher,
  CompileOptions,
  CutOptions,
  EngineName,
  Haystack,
  MatchOptions,
  MergeOptions,
  Needle,
  RangeOptions,
  Replacement,
  ReplaceOptions,
  Searcher,
  SearchOptions,
  StringReplacer,
} from './types.js';
