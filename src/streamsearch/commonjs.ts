// The entry of the CommonJS build, where a sole default export becomes `module.exports`.
export { StreamSearch as default } from './stream-search.js';
