// A short cut for printing many lines: the kernel copies each plain one to the output, and no object is made for it.

import * as layout from '../core/layout.js';
import { type LineSettings, LineSink } from '../lines/line-sink.js';
import type { FoundLine } from '../lines/open-line.js';
import type { Query } from '../query/query.js';
import type { Printer } from './printer.js';

/** The kernel counts lines in int32s. */
const MAX_NUMBER = 2 ** 31 - 1 - layout.LONG_SLICE;

/** For lines of UTF-8 that go to another program, without context, colour or a limit. It gives only those that it has not printed. */
export class PlainLineSink extends LineSink {
  /** How many lines it has printed. */
  printed: number = 0;
  /** The offset of the slice whose matches the kernel has been given. */
  private loadedFor: number = -1;
  private readonly inverts: boolean;

  constructor(
    query: Query,
    settings: LineSettings,
    seeks: boolean,
    private readonly printer: Printer,
  ) {
    super(query, settings, seeks);
    this.inverts = settings.invert;
  }

  protected override passQuickly(
    place: number,
    stop: number,
    base: number,
    lines: FoundLine[],
  ): number {
    const { index, matches, printer, line } = this;
    const { workspace, kernel } = index;
    if (!workspace || !kernel || line.number > MAX_NUMBER) return place;
    const lead = printer.selectedLead;
    if (matches.length >= layout.MAX_PRINT_MATCHES || lead.length > layout.MAX_PRINT_LEAD)
      return place;
    const { scratch, fields, scratchBytes } = workspace;
    if (this.loadedFor !== base) {
      this.loadedFor = base;
      // Offsets past 2^31 wrap around, and so does the origin that the kernel subtracts from them.
      fields.set(matches.offsets.subarray(0, matches.length), layout.PRINT_MATCHES >> 2);
      fields[(layout.PRINT_MATCHES >> 2) + matches.length] = base + index.size;
      scratchBytes.set(lead, layout.PRINT_LEAD);
    }
    const number = printer.numbersLines ? line.number : 0;
    const reached = kernel.printLines(
      scratch,
      index.address,
      index.size,
      base,
      place,
      stop,
      number,
      matches.taken,
      lead.length,
      this.inverts,
    );
    const result = layout.PRINT_RESULT >> 2;
    matches.taken = fields[result];
    if (fields[result + 1] === 0) return reached;
    // The lines that wait come first.
    this.printed += lines.length + fields[result + 1];
    printer.lines(lines.splice(0));
    printer.output.bytes(scratchBytes, layout.PRINTED, layout.PRINTED + fields[result + 2]);
    return reached;
  }
}
