import type { Transform } from 'node:stream';
import { createReplaceStream } from 'boyer-moore-wasm/node';
import { compileSet } from 'boyer-moore-wasm/set';

/** Anything shorter, such as `1` or `yes`, would star out ordinary text. */
const MIN_LENGTH = 4;
/** A `.env` file may spell one as a backslash and an `n`. */
const LINE_END = /[\r\n]|\\n/;

/** `onTooShort` gets the index of each secret that is too short to hide, or has such a line. */
export function createMasker(
  secrets: readonly string[],
  onTooShort: (index: number) => void = (index: number): void =>
    console.warn(`Secret ${index}, or a line of it, is too short to hide.`),
): Transform {
  const isLong = (form: string): boolean => form.length >= MIN_LENGTH;
  const needles = secrets.flatMap((secret: string, index: number): string[] => {
    // Secrets are stored with quotes and line ends, and printed without them or indented.
    const unquoted = secret.trim().replace(/^(["'`])(.*)\1$/s, '$2');
    const lines = unquoted.split(LINE_END).filter((line: string): boolean => line.trim() !== '');
    const forms = [secret, unquoted, ...lines].map((form: string): string => form.trim());
    if (!forms.every(isLong)) onTooShort(index);
    return forms.filter(isLong);
  });
  // Without `merge`, the second of two secrets that overlap would show.
  return createReplaceStream(compileSet(needles), '***', { merge: true });
}
