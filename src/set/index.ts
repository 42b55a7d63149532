export type { Match, MatchColumns, NeedleSet } from '../types.js';
export { compileSet } from './needle-set.js';
