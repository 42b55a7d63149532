// The budget that keeps a search linear: a skip loop may run only while
// `work <= WORK_PER_SHIFT * progress + WORK_ALLOWANCE + 2 * m`. See docs/how-it-works.md.
// The kernel's compiler reads this file too, so it holds only integer constants.

/** Above the 3 comparisons a byte that plain Boyer–Moore can need, so it always repays a debt. */
export const WORK_PER_SHIFT = 4;
/** Keeps a few false candidates at the very start from switching the skip loop off. */
export const WORK_ALLOWANCE = 256;
