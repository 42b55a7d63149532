import type { Text } from '../engine/pass.js';
import type { NeedlePass } from '../engine/search.js';
import { compileNeedle } from '../search/compiled-needle.js';

/**
 * A needle as the book's P: a string's code units, or bytes. Beside a haystack of bytes, a string
 * is encoded. The book compares symbols exactly, so it cannot stand in for `ignoreCase`.
 */
export function readSymbols(needle: unknown, haystack?: Text): string | Uint8Array {
  const compiled = compileNeedle(needle, {});
  for (const option of ['ignoreCase', 'ignoreAccents', 'wholeWord'] as const)
    if (compiled[option]) throw new RangeError(`needle must be exact here, but has ${option}`);
  const text = haystack ?? (compiled.encoding.name === 'hex' ? new Uint8Array() : compiled.source);
  const { plan } = compiled.matcherFor(text).pass as NeedlePass;
  if (plan.isMasked) throw new RangeError('needle must be exact here, but has wildcards');
  return plan.source ?? plan.pattern.bytes;
}
