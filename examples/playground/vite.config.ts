import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { defineConfig, type ViteDevServer } from 'vite';

/** The manual lies outside this folder, and the page links to it. */
function serveManual(server: ViteDevServer): void {
  server.middlewares.use(
    ({ url = '' }: IncomingMessage, response: ServerResponse, next: () => void): void => {
      if (!/^\/(README|docs\/[\w-]+)\.md$/.test(url)) {
        next();
        return;
      }
      readFile(new URL(`../..${url}`, import.meta.url)).then(
        (page: Buffer) => response.setHeader('content-type', 'text/plain; charset=utf-8').end(page),
        (): void => next(),
      );
    },
  );
}

export default defineConfig({ plugins: [{ name: 'manual', configureServer: serveManual }] });
