// Prints the selected lines of an indexed slice, for the command. It has no twin: it stops at a line that
// is not plain, and leaves that to src/cli/printer.ts.

import * as layout from '../src/kernel/layout';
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
  maxLength: i32,
  leadLength: i32,
  flags: i32,
): i32 {
  // No line is negative. V8 cannot know that, and would build a constant vector again at each use.
  const zero = line >> 31;
  const ones = i8x16.splat(<i8>(zero + 1));
  const tabs = i8x16.splat(<i8>(zero + 0x09));
  const pastSpaces = i8x16.splat(<i8>(zero + 0x21));
  let out = scratch;
  let printed = 0;
  let matchAt = load<i32>(scratch + (match << 2), layout.PRINT_MATCHES) - origin;
  const firstNumber = number - line;
  for (; line < stop; line++) {
    if (!(flags & layout.INVERTS)) {
      // No line that ends before the page of the next match is selected.
      const page = <u32>min(matchAt, size - 1) / layout.LINE_PAGE;
      line = max(line, load<i32>(scratch + (page << 2), layout.LINE_RANKS));
      if (line >= stop) break;
    }
    const next = Index.endOf(scratch, text, line);
    const hasMatch = matchAt < next;
    if (hasMatch === !(flags & layout.INVERTS)) {
      const start = Index.endOf(scratch, text, line - 1);
      const from = text + start;
      let length = next - 1 - start;
      if (flags & layout.ESCAPES) length -= i32(length > 0 && load<u8>(from + length - 1) === 0x0d);
      const room = layout.PRINT_CAPACITY - <i32>(out - scratch);
      if (length > min(maxLength, room - leadLength - MAX_EXTRA)) break;

      let to = out;
      for (let done = 0; done < leadLength; done += 16)
        v128.store(to + done, v128.load(scratch + done, layout.PRINT_LEAD), layout.PRINTED);
      to += leadLength;
      if (number > 0) to = writeNumber(firstNumber + line, to);
      let done = 0;
      for (; done <= length; done += 16) {
        const bytes = v128.load(from + done);
        v128.store(to + done, bytes, layout.PRINTED);
        if (!(flags & layout.ESCAPES)) continue;
        // One more than a byte is a signed number from 0x21 on only if the byte is printable ASCII.
        const isOther = i8x16.lt_s(i8x16.add(bytes, ones), pastSpaces);
        const others = i8x16.bitmask(v128.andnot(isOther, i8x16.eq(bytes, tabs)));
        if (others !== 0 && done + ctz(others) < length) break;
      }
      if (done <= length) break;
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
