/** Marks where a needle of some bucket may start. It reads one byte for each code unit. */
export interface Filter {
  /** `NIBBLES`, `GROUPS` or `SHIFT_OR`. The file that builds each explains its table. */
  readonly kind: number;
  readonly table: Uint8Array;
  /** The needles of each bucket. None is shorter than one in a later bucket. */
  readonly buckets: readonly (readonly number[])[];
  /** The places in a needle that nibbles are read at, or the first place that has a group. */
  readonly places: readonly number[];
  /** How far apart the groups are that are read. */
  readonly stride: number;
  /** As `GroupHasher` has them. A group's hash is shifted right by `shift` to index the table. */
  readonly looseWord: number;
  readonly multipliers: readonly number[];
  readonly shift: number;
}
