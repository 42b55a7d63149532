// Watches the real WebAssembly API, to show what each engine does with it.

export const calls = [];
export const memories = [];
const { Instance } = WebAssembly;
WebAssembly.Instance = function WatchedInstance(module, imports) {
  const { exports } = new Instance(module, imports);
  const { memory } = imports.env;
  memories.push(memory);
  const watch =
    (name) =>
    (...args) => {
      calls.push(memory);
      return exports[name](...args);
    };
  return {
    exports: {
      ...exports,
      search: watch('search'),
      searchNear: watch('searchNear'),
    },
  };
};
