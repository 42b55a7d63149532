import { PADDING } from '../core/layout.js';
import { PAGE_SIZE } from '../core/workspace.js';

/** The size of a memory for a workspace with this much room for text, and from its scratch area's start. */
export function pagesFor(textSize: number, scratchSize: number): number {
  return Math.ceil((textSize + 2 * PADDING + scratchSize) / PAGE_SIZE);
}
