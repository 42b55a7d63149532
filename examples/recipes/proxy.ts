import { compileSet } from 'boyer-moore-wasm/set';
import { ReplaceStream } from 'boyer-moore-wasm/stream';

/** Only the end of a subtype counts: a spreadsheet is a ZIP file with `xml` in its type. */
const TEXT_TYPE = /^(text\/|[^;]*[/+](json|xml|javascript|x-ndjson)\s*(;|$))/i;
/** These describe the bytes of the original. */
const STALE_HEADERS = ['content-length', 'content-digest', 'etag', 'accept-ranges'];

/** Gives a function that replaces the keys of `rewrites` in a response from `fetch`. */
export function createRewriter(rewrites: Record<string, string>): (response: Response) => Response {
  const needles = compileSet(Object.keys(rewrites));
  const replacements = Object.values(rewrites);
  return (response: Response): Response => {
    const { body, status, statusText } = response;
    if (status < 200 || status > 599) return response; // `new Response` refuses such a status.
    const headers = new Headers(response.headers);
    const location = headers.get('location');
    if (location) {
      const rewritten = needles.replaceAll(location, replacements);
      headers.set('location', rewritten.replace(/[\u0100-\uffff]+/g, encodeURI));
    }
    const isRewritten = TEXT_TYPE.test(headers.get('content-type') ?? '') && status !== 206;
    // `fetch` has decompressed the body, but has left the headers as they came.
    if (isRewritten || headers.has('content-encoding'))
      for (const name of [...STALE_HEADERS, 'content-encoding']) headers.delete(name);
    const output = isRewritten ? body?.pipeThrough(new ReplaceStream(needles, replacements)) : body;
    return new Response(output, { status, statusText, headers });
  };
}
