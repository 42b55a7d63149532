import { outOfRange, wrongType } from './errors.js';

const NO_OPTIONS: Readonly<Record<string, never>> = Object.freeze({});

export function readOptions<Options extends object>(
  options: Options | undefined,
  accepted: string = 'an object',
): Partial<Options> {
  if (options === undefined) return NO_OPTIONS as Partial<Options>;
  if (typeof options !== 'object' || options === null)
    throw wrongType('options', accepted, options);
  return options;
}

export function readBoolean(value: unknown, name: string, fallback: boolean): boolean {
  if (value === undefined) return fallback;
  if (typeof value !== 'boolean') throw wrongType(name, 'true or false', value);
  return value;
}

/** An integer of 0 or more, or `Infinity`. */
export function readCount(value: unknown, name: string, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  if (value < 0 || Math.floor(value) !== value) {
    throw outOfRange(name, 'an integer of 0 or more', value);
  }
  return value;
}

/** An index as `subarray` reads it: truncated, counted from the end if negative, and clamped. */
export function readIndex(value: unknown, name: string, length: number, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  const index = Math.trunc(value) || 0;
  return index < 0 ? Math.max(length + index, 0) : Math.min(index, length);
}
