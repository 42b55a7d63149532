// Tells whether a skip loop still beats the kernel. If not it rests, and another route searches for a while.

import { SLICE } from '../kernel/layout.js';

/** Hits come in clusters, so a skip may run this far ahead of what it has earned. */
const MAX_BALANCE = 64 * 1024;
/** Enough to get past a few hits that lie close together by chance. */
const FIRST_BALANCE = 16 * 1024;
/** Other routes search this many bytes before the skip is tried again. A try that fails then costs about 2%. */
const REST = 1024 * 1024;
/** A skip that is timed goes this far at a time. */
export const LAP = 1024 * 1024;
/** One slow lap may be a pause of the whole process. */
const MAX_LOST = 2 * LAP;
/** Another slow lap then costs a few percent. */
const REST_AFTER_LOSS = 32 * LAP;
/** One slice for the sample, and one that shows the kernel's pace without it. */
const REST_FOR_SAMPLE = 2 * SLICE - 2;

export class Credit {
  /** The bytes that the skip has passed, less a cost for each hit. */
  private balance: number = FIRST_BALANCE;
  /** For how many bytes in a row it has been slower than the kernel. */
  private lost: number = 0;
  /** How many bytes other routes have yet to search before its next try. */
  rest: number = 0;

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

  /** After a timed lap, the skip rests if it keeps losing, or so that the kernel can take a sample. Gives whether it does. */
  restsAfterLap(bytes: number, wasSlower: boolean, isSampleDue: boolean): boolean {
    this.lost = wasSlower ? this.lost + bytes : 0;
    if (this.lost < MAX_LOST && !isSampleDue) return false;
    this.rest = this.lost < MAX_LOST ? REST_FOR_SAMPLE : REST_AFTER_LOSS;
    return true;
  }

  /** Another route has searched this many bytes in its place. */
  pass(bytes: number): void {
    if (this.rest > 0) this.rest -= bytes;
  }
}
