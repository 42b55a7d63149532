/** Hits come in clusters, so a skip may run this far ahead of what it has earned. */
const MAX_BALANCE = 64 * 1024;
/** Enough to get past a few hits that lie close together by chance. */
const FIRST_BALANCE = 16 * 1024;
/** After a rest this long, a vain retry has cost about 2%. */
const REST = 1024 * 1024;

/**
 * Whether a skip loop still beats the kernel. It earns the bytes that it passes, and pays for each
 * hit what the kernel would have searched in that time. Once in debt it rests.
 */
export class Credit {
  private balance: number = FIRST_BALANCE;
  private rest: number = 0;

  get isResting(): boolean {
    return this.rest > 0;
  }

  /** Gives whether the skip may go on. */
  settle(earned: number, cost: number): boolean {
    this.balance = Math.min(this.balance + earned, MAX_BALANCE) - cost;
    if (this.balance >= 0) return true;
    this.balance = FIRST_BALANCE;
    this.rest = REST;
    return false;
  }

  /** The kernel has searched this many bytes in its place. */
  pass(bytes: number): void {
    if (this.rest > 0) this.rest -= bytes;
  }
}
