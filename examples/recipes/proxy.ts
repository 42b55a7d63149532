import { compileSet } from 'boyer-moore-wasm/set';
import { ReplaceStream } from 'boyer-moore-wasm/stream';

/** Only the end of a subtype counts: a spreadsheet is a ZIP file with `xml` in its type. */
const TEXT_TYPE = /^(text\/|[^;]*[/+](json|xml|(x-)?javascript|x-ndjson)\s*(;|$))/i;
/** These describe the bytes of the original. */
const STALE_HEADERS = /^(content-(length|encoding|md5)|(\w+-)?digest|etag|accept-ranges)$/;
const URL_HEADERS = ['location', 'content-location', 'link'];

/** Gives a function that replaces the keys of `rewrites` in a response from `fetch`. */
export function createRewriter(rewrites: Record<string, string>): (response: Response) => Response {
  const needles = compileSet(Object.keys(rewrites));
  const replacements = Object.values(rewrites);
  return (response: Response): Response => {
    const { body, status, statusText } = response;
    if (status < 200 || status > 599) return response; // `new Response` refuses such a status.
    const headers = new Headers(response.headers);
    for (const name of URL_HEADERS) {
      const urls = needles.replaceAll(headers.get(name) ?? '', replacements);
      if (urls) headers.set(name, urls.replace(/[\u0100-\uffff]+/g, encodeURI));
    }
    const isRewritten = TEXT_TYPE.test(headers.get('content-type') ?? '') && status !== 206;
    // `fetch` has decompressed the body, but has left the headers as they came.
    if (isRewritten || headers.has('content-encoding'))
      response.headers.forEach((_: string, name: string): void => {
        if (STALE_HEADERS.test(name)) headers.delete(name);
      });
    const output = isRewritten ? body?.pipeThrough(new ReplaceStream(needles, replacements)) : body;
    return new Response(output, { status, statusText, headers });
  };
}
