// Lines and matches as they are shown: in stretches of text that has no control characters.

import type { Match } from 'boyer-moore-wasm/set';
import type { LineContext, LineDetails, MatchingLine } from 'boyer-moore-wasm/stream';
import type { Row, Stretch } from './messages.js';

/** Bytes either side of a match. */
const HEX_CONTEXT = 6;
const MIN_OFFSET_DIGITS = 8;

export function lineRow({
  line,
  text,
  isCut,
  isContext,
  spans,
}: MatchingLine & LineContext & LineDetails): Row {
  const ellipsis = isCut ? '…' : '';
  const stretches: Stretch[] = [{ text: spans.length > 0 ? ellipsis : '' }];
  let shown = 0;
  for (const { start, end, index } of spans) {
    stretches.push(
      { text: tame(text.slice(shown, start)) },
      { text: tame(text.slice(start, end)), index },
    );
    shown = end;
  }
  stretches.push({ text: tame(text.slice(shown)) + ellipsis });
  return { label: `${line}`, stretches, isContext };
}

/** Padded, so that the matches of all rows start in one column. */
export async function hexRow(file: File, { offset, length, index }: Match): Promise<Row> {
  const start = Math.max(offset - HEX_CONTEXT, 0);
  const bytes = new Uint8Array(
    await file.slice(start, offset + length + HEX_CONTEXT).arrayBuffer(),
  );
  const pairs = Array.from(bytes, (byte: number): string => byte.toString(16).padStart(2, '0'));
  const stretches = [
    { text: `${pairs.splice(0, offset - start).join(' ')} `.padStart(3 * HEX_CONTEXT) },
    { text: pairs.splice(0, length).join(' '), index },
    { text: ` ${pairs.join(' ')}` },
  ];
  const digits = Math.max(file.size.toString(16).length, MIN_OFFSET_DIGITS);
  return { label: offset.toString(16).padStart(digits, '0'), stretches, isContext: false };
}

function tame(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\p{Bidi_Control}]/gu, '·');
}
