// Gives the event loop its turns.
// A source whose chunks are all at hand resolves its reads at once, so that no timer would fire
// and nothing would be painted until the search had ended.

/** A quarter of a frame. */
const TURN_MILLISECONDS = 4;
/** This many looks take a few milliseconds at least, whatever a coarse or frozen clock says. */
const MAX_LOOKS_PER_TURN = 1024;

export class Turns {
  private lastAt: number = Date.now();
  private looks: number = 0;

  get isDue(): boolean {
    return (
      ++this.looks >= MAX_LOOKS_PER_TURN || Math.abs(Date.now() - this.lastAt) >= TURN_MILLISECONDS
    );
  }

  /** Resolves after the event loop has had a turn. */
  async give(): Promise<void> {
    await new Promise<void>(afterTurn);
    this.lastAt = Date.now();
    this.looks = 0;
  }
}

/** A timer is the last resort: browsers hold it back by 4 ms, and by a second in a hidden tab. */
function afterTurn(resume: () => void): void {
  // Node loads its streams as soon as `MessageChannel` is read, which takes milliseconds.
  const host = globalThis as Partial<typeof globalThis>;
  if (host.setImmediate) host.setImmediate(resume);
  else if (host.MessageChannel) {
    const { port1, port2 } = new host.MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resume();
    };
    port2.postMessage(0);
  } else setTimeout(resume);
}
