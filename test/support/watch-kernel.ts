// Watches the real WebAssembly API, to show what each engine does with it.

export const calls = [];
export const memories = [];
const { Instance } = WebAssembly;
WebAssembly.Instance = function WatchedInstance(module, imports) {
  const { exports } = new Instance(module, imports);
  const { memory } = imports.env;
  if (exports.search) memories.push(memory);
  const watch =
    (name) =>
    (...args) => {
      calls.push(memory);
      return exports[name](...args);
    };
  const searches = Object.keys(exports).filter((name) => name.startsWith('search'));
  return {
    exports: { ...exports, ...Object.fromEntries(searches.map((name) => [name, watch(name)])) },
  };
};
