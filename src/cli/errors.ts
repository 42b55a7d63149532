import { getSystemErrorMap } from 'node:util';

export class UsageError extends Error {}

/** Ends the whole run, where an error in reading ends only that file's search. */
export class OutputError extends Error {
  declare readonly cause: NodeJS.ErrnoException;
}

export function isClosedPipe(error: unknown): boolean {
  return error instanceof OutputError && error.cause.code === 'EPIPE';
}

export function describeError(error: unknown): string {
  if (error instanceof UsageError) return `${error.message} (see --help)`;
  if (error instanceof OutputError) return `${error.message}: ${describeError(error.cause)}`;
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return 'is a directory';
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}
