// Node reads the command line as UTF-8, and puts U+FFFD for bytes that are not.

import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';

export const STANDARD_INPUT = '-';

/** The bytes of the argument that ends with `text`, if they were not UTF-8 and the system tells. */
export function rawArgument(text: string): Buffer | undefined {
  if (!text.includes('\ufffd')) return undefined;
  try {
    return readFileSync('/proc/self/cmdline', 'latin1')
      .split('\0')
      .map((argument: string): Buffer => Buffer.from(argument, 'latin1'))
      .sort((a: Buffer, b: Buffer): number => a.length - b.length)
      .find((bytes: Buffer): boolean => !isUtf8(bytes) && bytes.toString().endsWith(text));
  } catch {
    return undefined;
  }
}
