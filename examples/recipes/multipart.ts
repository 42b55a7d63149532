import { type Segment, Segmenter } from 'boyer-moore-wasm/stream';

/** A part's headers, by their names in lower case, or a chunk of its body. */
export type Piece = Map<string, string> | Uint8Array;
type Output = TransformStreamDefaultController<Piece>;

/** Only headers are held in memory, so this bounds what a sender can make us keep. */
const MAX_HEADER_BYTES = 16 * 1024;
const CRLF = Uint8Array.of(13, 10);

/** Gives each part's headers, and then its body in chunks. `contentType` has the boundary. */
export function splitParts(contentType: string | null): TransformStream<Uint8Array, Piece> {
  const [, quoted, bare] = /;\s*boundary=(?:"([^"]+)"|([^";\s]+))/i.exec(contentType ?? '') ?? [];
  if (!quoted && !bare) throw new TypeError('The content type has no multipart boundary.');
  const boundaries = new Segmenter(`\r\n--${quoted ?? bare}`);
  boundaries.push(CRLF); // The first boundary need not follow a line end.
  const decoder = new TextDecoder();
  let state: 'preamble' | 'headers' | 'body' | 'epilogue' = 'preamble';
  let blankLine: Segmenter;
  let head = '';

  function readPart(bytes: Uint8Array, output: Output): void {
    if (state === 'body') output.enqueue(bytes);
    else if (state === 'headers')
      for (const segment of blankLine.push(bytes)) readStartOfPart(segment, output);
  }

  /** The chunk that has the blank line may have the body's first bytes too. */
  function readStartOfPart({ data, offset, index }: Segment<Uint8Array>, output: Output): void {
    if (state === 'body') output.enqueue(data);
    if (state !== 'headers') return;
    if (index === 0) {
      output.enqueue(parseHeaders(head + decoder.decode()));
      state = 'body';
      return;
    }
    head += decoder.decode(data, { stream: true });
    if (head.startsWith('--'))
      state = 'epilogue'; // So ends the last boundary.
    else if (offset + data.length > MAX_HEADER_BYTES)
      throw new RangeError(`A part has over ${MAX_HEADER_BYTES} bytes of headers.`);
  }

  function startPart(output: Output): void {
    // A part without a body may share its blank line with the next boundary.
    if (state === 'headers') readPart(CRLF, output);
    if (state === 'headers') throw new SyntaxError('A part ends within its headers.');
    [state, head] = ['headers', ''];
    blankLine = new Segmenter('\r\n\r\n', { limit: 1 });
  }

  return new TransformStream({
    transform(chunk: Uint8Array, output: Output): void {
      for (const { data, index } of boundaries.push(chunk))
        if (index < 0) readPart(data, output);
        else if (state !== 'epilogue') startPart(output);
    },
    flush(): void {
      if (state !== 'epilogue') throw new SyntaxError('The body ends before its last boundary.');
    },
  });
}

function parseHeaders(head: string): Map<string, string> {
  const [afterBoundary, ...lines] = head.split('\r\n');
  if (afterBoundary.trim() !== '') throw new SyntaxError('Text follows a boundary on its line.');
  return new Map(
    lines.map((line: string): [string, string] => {
      const colon = line.indexOf(':');
      if (colon < 1) throw new SyntaxError("A line of a part's headers has no name.");
      return [line.slice(0, colon).toLowerCase(), line.slice(colon + 1).trim()];
    }),
  );
}
