import { getSystemErrorMap } from 'node:util';

export class UsageError extends Error {}

/** Ends the whole run, where an error in reading ends only that file's search. */
export class OutputError extends Error {
  declare readonly cause: NodeJS.ErrnoException;
}

/** A file that the command will not read. */
export class SkippedFileError extends Error {}

/** Whether -s leaves its message out. An error in what has been read is still told. */
export function isUnreadable(error: unknown): boolean {
  const { code, syscall } = error as NodeJS.ErrnoException;
  return error instanceof SkippedFileError || code === 'EISDIR' || syscall !== undefined;
}

export function isClosedPipe(error: unknown): boolean {
  // On Windows, Node 20 calls it the end of the file. A parent process may give a socket for a pipe, which is reset.
  return error instanceof OutputError && /^(EPIPE|EOF|ECONNRESET)$/.test(error.cause.code ?? '');
}

export function describeError(error: unknown): string {
  if (error instanceof UsageError) return `${error.message} (see --help)`;
  if (error instanceof OutputError) return `${error.message}: ${describeError(error.cause)}`;
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return 'is a directory';
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}
