export { goodSuffix, lastOccurrence, prefixFunction } from './tables.js';
export { type TraceStep, trace } from './trace.js';
