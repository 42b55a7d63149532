import type { Excerpt } from './messages.js';

const TEXT_CONTEXT = 24;
const HEX_CONTEXT = 8;

/** A match with the bytes around it, as text that has no control characters. */
export async function readExcerpt(
  file: File,
  offset: number,
  length: number,
  encoding: string,
): Promise<Excerpt> {
  const context = encoding === 'hex' ? HEX_CONTEXT : TEXT_CONTEXT;
  const read = async (start: number, end: number): Promise<string> =>
    show(new Uint8Array(await file.slice(Math.max(start, 0), end).arrayBuffer()), encoding);
  const [before, match, after] = await Promise.all([
    read(offset - context, offset),
    read(offset, offset + length),
    read(offset + length, offset + length + context),
  ]);
  if (encoding === 'hex')
    return { offset, before: before && `${before} `, match, after: ` ${after}` };
  // The context's edges may cut a character.
  return {
    offset,
    before: before.replace(/^\ufffd+/, ''),
    match,
    after: after.replace(/\ufffd$/, ''),
  };
}

function show(bytes: Uint8Array, encoding: string): string {
  if (encoding === 'hex') {
    return Array.from(bytes, (byte: number): string => byte.toString(16).padStart(2, '0')).join(
      ' ',
    );
  }
  const text = new TextDecoder(encoding).decode(bytes);
  return text.replace(/\r\n?|\n/g, '↵').replace(/[\p{Cc}\p{Bidi_Control}]/gu, '·');
}
