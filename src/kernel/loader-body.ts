// For the build: turns the source of @assemblyscript/loader into the body of a function. Its helpers
// for strings, other objects and tracing are left out: the kernel uses none, and they are most of its size.

const EDITS: readonly (readonly [pattern: RegExp, replacement: string])[] = [
  [/^export default.*/gms, ''],
  [/^export /gm, ''],
  [/= postInstantiate\(extended, instance\)/g, '= instance.exports'],
  [/getStringImpl\(memory\.buffer, ptr\)/g, 'ptr'],
  [/^ {2}env\.trace = .*?^ {2}\};/gms, ''],
];

/** Throws if the loader has changed so that an edit finds nothing to do. */
export function loaderBody(source: string): string {
  return EDITS.reduce((text: string, [pattern, replacement]): string => {
    const edited = text.replace(pattern, replacement);
    if (edited === text) throw new Error(`@assemblyscript/loader no longer has ${pattern}`);
    return edited;
  }, source);
}
