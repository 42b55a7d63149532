// For the build: edits the source of @assemblyscript/loader so that the bundler keeps only what instantiates a module. The
// kernel uses none of its helpers for strings, other objects, aborting and tracing. They are most of its size, and on
// import they would make a `TextDecoder` and assign `Object.hasOwn`.

/** A bundler keeps such a comment with the code that follows it. */
const CREDIT = '/*! @assemblyscript/loader, Apache-2.0 */';

const EDITS: readonly (readonly [pattern: RegExp, replacement: string])[] = [
  [/^export default.*/gms, ''],
  [/^export /gm, ''],
  [/^function instantiateSync.*/gm, `$&\n${CREDIT}`],
  [/^const utf16 = new TextDecoder.*/gm, ''],
  [/^Object\.hasOwn = .*?^\};/gms, ''],
  [/postInstantiate\(extended, ([\w.]+)\)/g, '$1.exports'],
  [/^ {2}const extended = preInstantiate.*/gm, ''],
];

/** Throws if the loader has changed so that an edit finds nothing to do. */
export function loaderBody(source: string): string {
  return EDITS.reduce((text: string, [pattern, replacement]): string => {
    const edited = text.replace(pattern, replacement);
    if (edited === text) throw new Error(`@assemblyscript/loader no longer has ${pattern}`);
    return edited;
  }, source);
}
