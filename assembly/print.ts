// Prints the selected lines of an indexed slice, for the command. It has no twin: it stops at a line that
// is too long, and leaves that to src/cli/printer.ts.

import * as layout from '../src/core/layout';
import { listPageOf } from './line-index';

/** A line's number with its colon, its line feed, and the vector that may be written too many. */
const MAX_EXTRA: i32 = 11 + 1 + 16;

/**
 * Goes from the index's `line`, which is not its first, up to `stop`. `number` is that line's, or 0 to print none.
 * `match` is the place in `PRINT_MATCHES` of the next match, and `origin` is the offset of the `size` bytes at `text`.
 * Gives the line at which it has stopped.
 */
export function printLines(
  scratch: usize,
  text: usize,
  size: i32,
  origin: i32,
  line: i32,
  stop: i32,
  number: i32,
  match: i32,
  leadLength: i32,
  inverts: bool,
): i32 {
  let out = scratch;
  let printed = 0;
  let matchAt = load<i32>(scratch + (match << 2), layout.PRINT_MATCHES) - origin;
  const firstNumber = number - line;
  for (; line < stop; line++) {
    if (!inverts) {
      // No line that ends before the page of the next match is selected.
      const page = <u32>min(matchAt, size - 1) / layout.LINE_PAGE;
      line = max(line, load<i32>(scratch + (page << 2), layout.LINE_RANKS));
      if (line >= stop) break;
    }
    const next = Index.endOf(scratch, text, line);
    const hasMatch = matchAt < next;
    if (hasMatch !== inverts) {
      const start = Index.endOf(scratch, text, line - 1);
      const from = text + start;
      const length = next - 1 - start;
      const room = layout.PRINT_CAPACITY - <i32>(out - scratch);
      if (length > room - leadLength - MAX_EXTRA) break;

      let to = out;
      for (let done = 0; done < leadLength; done += 16)
        v128.store(to + done, v128.load(scratch + done, layout.PRINT_LEAD), layout.PRINTED);
      to += leadLength;
      if (number > 0) to = writeNumber(firstNumber + line, to);
      for (let done = 0; done < length; done += 16)
        v128.store(to + done, v128.load(from + done), layout.PRINTED);
      store<u8>(to + length, 0x0a, layout.PRINTED);
      out = to + length + 1;
      printed++;
    }
    while (matchAt < next)
      matchAt = load<i32>(scratch + (++match << 2), layout.PRINT_MATCHES) - origin;
  }
  store<i32>(scratch, match, layout.PRINT_RESULT);
  store<i32>(scratch, printed, layout.PRINT_RESULT + 4);
  store<i32>(scratch, out - scratch, layout.PRINT_RESULT + 8);
  return min(line, stop);
}

/** With a colon after it. Gives the end. */
function writeNumber(number: u32, at: usize): usize {
  let end = at + 1;
  for (let bound: u64 = 10; bound <= number; bound *= 10) end++;
  store<u8>(end, 0x3a, layout.PRINTED);
  for (let digit = end; digit > at; number /= 10)
    store<u8>(--digit, 0x30 + (number % 10), layout.PRINTED);
  return end + 1;
}

// A class, because standard TypeScript tools accept `@inline` only on methods.
class Index {
  @inline
  static endOf(scratch: usize, text: usize, line: i32): i32 {
    return load<i32>(scratch + (line << 2), layout.LINE_ENDS) || listPageOf(scratch, text, line);
  }
}
