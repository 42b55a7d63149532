// Lets the steps on one stretch of text share one copy of it in the kernel: the search, and then the
// splice or the line index.

import type { Text } from '../pass.js';

/** `holder` is the workspace that has the copy, at `address`, once one has been needed. */
export const pinned: {
  text: Text | undefined;
  start: number;
  end: number;
  holder: object | undefined;
  address: number;
} = { text: undefined, start: 0, end: 0, holder: undefined, address: 0 };

/** From the byte `start` to `end`. The text must not change until `unpin`, so no user's code may run. */
export function pin(text: Text, start: number, end: number): void {
  pinned.text = text;
  pinned.start = start;
  pinned.end = end;
  pinned.holder = undefined;
}

export function unpin(): void {
  pinned.text = pinned.holder = undefined;
}
