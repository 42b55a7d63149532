/** A global that some hosts lack. It is looked up only when the `feature` that needs it is used. */
export function requireGlobal<
  Name extends 'Buffer' | 'TextDecoder' | 'TransformStream' | 'ReadableStream',
>(name: Name, feature: string): (typeof globalThis)[Name] {
  const value = globalThis[name];
  if (value === undefined) throw new Error(`${feature} needs ${name}, which this host lacks`);
  return value;
}
