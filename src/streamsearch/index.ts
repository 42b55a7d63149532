import { StreamSearch } from './stream-search.js';

// The second name is what `require` gives for an ES module.
export { StreamSearch as default, StreamSearch as 'module.exports' };
