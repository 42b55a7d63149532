import {
  createServer,
  type IncomingMessage,
  request,
  type Server,
  type ServerResponse,
} from 'node:http';
import { PassThrough, pipeline } from 'node:stream';
import { createReplaceStream } from 'boyer-moore-wasm/node';
import { compileSet } from 'boyer-moore-wasm/set';

/** A server that forwards to `upstream`, and in each body of text replaces the keys of `rewrites`. */
export function createProxy(upstream: URL, rewrites: Record<string, string>): Server {
  const needles = compileSet(Object.keys(rewrites));

  function answer(reply: IncomingMessage, response: ServerResponse): void {
    const { statusCode = 502, headers } = reply;
    const isText = /^text\/|json|xml|javascript/.test(headers['content-type'] ?? '');
    const isRewritten = isText && !headers['content-encoding'] && statusCode !== 206;
    if (isRewritten)
      for (const name of ['content-length', 'etag', 'accept-ranges']) delete headers[name];
    const rewrite = isRewritten
      ? createReplaceStream(needles, Object.values(rewrites))
      : new PassThrough();
    // If either side fails or leaves, `pipeline` closes the other.
    pipeline(reply, rewrite, response.writeHead(statusCode, headers), (): void => {});
  }

  return createServer((incoming: IncomingMessage, response: ServerResponse): void => {
    const headers = { ...incoming.headers, host: upstream.host, 'accept-encoding': 'identity' };
    const outgoing = request(upstream, { method: incoming.method, path: incoming.url, headers });
    outgoing.on('response', (reply: IncomingMessage): void => answer(reply, response));
    outgoing.on('error', () =>
      response.headersSent ? response.destroy() : response.writeHead(502).end(),
    );
    response.on('close', () => outgoing.destroy());
    incoming.pipe(outgoing);
  });
}
