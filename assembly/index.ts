// The whole kernel. The build also cuts it into parts, so that a bundle has only those that it uses.
// It has no allocator and no data: the wrapper owns all of the memory.

export { layoutVersion, search } from './core/index';
export { searchFolded } from './folded';
export { countLines, listLines, listPageOf } from './line-index';
export { printLines } from './print';
export { searchSet } from './set/search';
export { checkSignatures } from './set/signatures';
export { splice } from './splice';
export { strip } from './strip';
