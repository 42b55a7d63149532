/** 4 KiB: a needle of 64 bytes fills one slot in 64. */
const PAIR_SLOTS = 4096;

/** 1 at the slot of each pair of neighbouring bytes that the needle has. */
export function buildPairTable(bytes: Uint8Array): Uint8Array {
  const table = new Uint8Array(PAIR_SLOTS);
  for (let index = 1; index < bytes.length; index++)
    table[pairSlot(bytes[index - 1], bytes[index])] = 1;
  return table;
}

export function pairSlot(first: number, second: number): number {
  return (first << 4) ^ second;
}
