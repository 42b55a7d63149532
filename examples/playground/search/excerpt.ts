// Matches and lines as they are shown: in stretches of text that has no control characters.

import type { Match, NeedleSet } from 'boyer-moore-wasm/set';
import type { MatchingLine } from 'boyer-moore-wasm/stream';
import type { Excerpt, Stretch } from './messages.js';

const TEXT_CONTEXT = 24;
const HEX_CONTEXT = 8;

export async function readExcerpt(
  file: File,
  { offset, length, index }: Match,
  encoding: string,
): Promise<Excerpt> {
  const isHex = encoding === 'hex';
  const context = isHex ? HEX_CONTEXT : TEXT_CONTEXT;
  const read = async (start: number, end: number): Promise<string> =>
    show(new Uint8Array(await file.slice(Math.max(start, 0), end).arrayBuffer()), encoding);
  const [before, match, after] = await Promise.all([
    read(offset - context, offset),
    read(offset, offset + length),
    read(offset + length, offset + length + context),
  ]);
  // The context's edges may cut a character.
  const stretches = [
    { text: isHex ? before && `${before} ` : before.replace(/^\ufffd+/, '') },
    { text: match, index },
    { text: isHex ? ` ${after}` : after.replace(/\ufffd$/, '') },
  ];
  return { label: offset, stretches };
}

export function markLine({ line, text, isCut }: MatchingLine, set: NeedleSet): Excerpt {
  const ellipsis = isCut ? '…' : '';
  const stretches: Stretch[] = [{ text: ellipsis }];
  let shown = 0;
  for (const { offset, length, index } of set.matches(text, { overlapping: false })) {
    stretches.push({ text: tame(text.slice(shown, offset)) });
    shown = offset + length;
    stretches.push({ text: tame(text.slice(offset, shown)), index });
  }
  stretches.push({ text: tame(text.slice(shown)) + ellipsis });
  return { label: line, stretches };
}

function show(bytes: Uint8Array, encoding: string): string {
  if (encoding !== 'hex') return tame(new TextDecoder(encoding).decode(bytes));
  return Array.from(bytes, (byte: number): string => byte.toString(16).padStart(2, '0')).join(' ');
}

function tame(text: string): string {
  return text.replace(/\r\n?|\n/g, '↵').replace(/(?!\t)[\p{Cc}\p{Bidi_Control}]/gu, '·');
}
