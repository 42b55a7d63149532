// What the kernel asks of the wrapper.

/** Takes the first `count` offsets of the outbox, so that the kernel can reuse it. */
export declare function drainOutbox(count: i32): void;

/** Builds the shift tables for the current search and writes them to the scratch area. */
export declare function loadShiftTables(): void;
