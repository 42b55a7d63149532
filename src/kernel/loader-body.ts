// For the build: cuts the source of @assemblyscript/loader down to what instantiates a module. Its helpers for strings,
// other objects and tracing are left out, since the kernel uses none. They are most of its size, and on import they would
// make a `TextDecoder` and assign `Object.hasOwn`.

/** A bundler keeps such a comment with the code that follows it. */
const CREDIT = '/*! @assemblyscript/loader, Apache-2.0 */';

const EDITS: readonly (readonly [pattern: RegExp, replacement: string])[] = [
  [/^export default.*/gms, ''],
  [/^export /gm, ''],
  [/^function preInstantiate.*/gm, `$&\n${CREDIT}`],
  [/^const utf16 = new TextDecoder.*/gm, ''],
  [/^Object\.hasOwn = .*?^\};/gms, ''],
  [/= postInstantiate\(extended, instance\)/g, '= instance.exports'],
  [/^ {2}env\.abort = .*?^ {2}\};/gms, ''],
  [/^ {2}(env\.seed|imports\.Math|imports\.Date) = .*/gm, ''],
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
