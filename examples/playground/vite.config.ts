// Serves the manual beside the page, which links to it, and the files that the manual links to.

import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { Marked } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';
import { defineConfig, type ViteDevServer } from 'vite';

const MANUAL_PATH =
  /^\/(README|CHANGELOG|(docs|src|assembly|bench|examples)(\/[\w-]+)+)\.(md|png|svg|ts)$/;
const TYPES: Readonly<Record<string, string>> = {
  '.md': 'text/html; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.ts': 'text/plain; charset=utf-8',
};
const markdown = new Marked(gfmHeadingId());

function renderPage(source: string): string {
  return `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width, initial-scale=1">
    <title>boyer-moore-wasm manual</title><link rel="icon" href="data:,"><link rel="stylesheet" href="/style.css">
    <body class="manual"><p><a href="/">Playground</a> · <a href="/README.md">Manual</a></p>${markdown.parse(source)}`;
}

function serveManual(
  { url = '' }: IncomingMessage,
  response: ServerResponse,
  next: () => void,
): void {
  const extension = extname(url);
  const send = (file: Buffer): void => {
    response.setHeader('content-type', TYPES[extension]);
    response.end(extension === '.md' ? renderPage(file.toString()) : file);
  };
  if (!MANUAL_PATH.test(url)) next();
  else readFile(new URL(`../..${url}`, import.meta.url)).then(send, (): void => next());
}

export default defineConfig({
  plugins: [
    {
      name: 'manual',
      configureServer: ({ middlewares }: ViteDevServer): void => void middlewares.use(serveManual),
    },
  ],
});
