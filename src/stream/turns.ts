// A source whose chunks are all at hand resolves its reads at once, so that no timer would fire
// and nothing would be painted until the search had ended.

import type { Matcher } from '../engine/matcher.js';

/** A quarter of a frame. */
const TURN_MILLISECONDS = 4;
/** The slowest route takes a few milliseconds on this much, and it stays in the level 2 cache. */
const SLICE_SIZE = 256 * 1024;

/** How much of a chunk is searched between looks at the clock. Each slice costs O(m) at its edges. */
export function sliceSize({ maxLength }: Matcher): number {
  return Math.max(SLICE_SIZE, 16 * maxLength);
}

export class Turns {
  private lastAt: number = Date.now();

  get isDue(): boolean {
    return Math.abs(Date.now() - this.lastAt) >= TURN_MILLISECONDS;
  }

  /** Resolves after the event loop has had a turn. */
  async give(): Promise<void> {
    await new Promise<void>(afterTurn);
    this.lastAt = Date.now();
  }
}

/** A timer is the last resort: browsers hold it back by 4 ms, and by a second in a hidden tab. */
function afterTurn(resume: () => void): void {
  const { setImmediate, MessageChannel } = globalThis as Partial<typeof globalThis>;
  if (setImmediate) setImmediate(resume);
  else if (MessageChannel) {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resume();
    };
    port2.postMessage(0);
  } else setTimeout(resume);
}
