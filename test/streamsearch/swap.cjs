// Preloaded into the test suites of streamsearch and busboy, to give them our class.
const StreamSearch = require('boyer-moore-wasm/streamsearch');

const original = require.resolve('streamsearch');
require(original);
require.cache[original].exports = StreamSearch;

const { push } = StreamSearch.prototype;
let pushes = 0;
StreamSearch.prototype.push = function countedPush(...args) {
  pushes++;
  return push.apply(this, args);
};
process.on('exit', () => console.log(`pushes: ${pushes}`));
