// What is printed for one file, in every mode but the lines of -n.

import type { ChunkSearch } from '../stream/chunk-search.js';
import type { Settings } from './arguments.js';
import { RecentBytes } from './recent-bytes.js';
import { createPaint, escapeControls, jsonLine } from './terminal-text.js';
import type { TextFormat } from './text-format.js';

/** Feeds the search, and gives the lines to print. */
export interface Report {
  readonly isDone: boolean;
  push(chunk: Uint8Array): Iterable<string>;
  end(): Iterable<string>;
}

export interface Subject {
  readonly name: string;
  readonly search: ChunkSearch;
  readonly format: TextFormat;
  readonly settings: Settings;
}

export function filePrefix({ name, settings }: Subject): string {
  return settings.files.length > 1
    ? `${createPaint(settings.color)('file', escapeControls(name))}:`
    : '';
}

/** For -c, -l and -q. */
export function reportTotal(subject: Subject): Report {
  const { name: file, search, settings } = subject;
  return {
    get isDone(): boolean {
      return search.isDone;
    },
    push(chunk: Uint8Array): string[] {
      search.push(chunk);
      return [];
    },
    end(): string[] {
      const { count } = search.tally;
      if (settings.mode === 'count') {
        return [settings.json ? jsonLine({ file, count }) : `${filePrefix(subject)}${count}\n`];
      }
      if (settings.mode === 'quiet' || count === 0) return [];
      const paint = createPaint(settings.color);
      return [settings.json ? jsonLine({ file }) : `${paint('file', escapeControls(file))}\n`];
    },
  };
}

export function reportMatches(subject: Subject): Report {
  const { name: file, search, format, settings } = subject;
  const paint = createPaint(settings.color);
  const prefix = filePrefix(subject);
  const recent = new RecentBytes(search.matchLength);
  let match: string | undefined;
  let shown = '';
  return {
    get isDone(): boolean {
      return search.isDone;
    },
    *push(chunk: Uint8Array): Iterable<string> {
      recent.enter(chunk);
      for (const offset of search.findIn(chunk)) {
        // Exact matches are all alike.
        if (match === undefined || settings.ignoreCase) {
          const bytes = recent.slice(offset, offset + search.matchLength);
          match = settings.hex ? Buffer.from(bytes).toString('hex') : format.decode(bytes);
          shown = paint('match', escapeControls(match));
        }
        yield settings.json
          ? jsonLine({ file, offset, match })
          : `${prefix}${paint('number', `${offset}`)}:${shown}\n`;
      }
      recent.leave();
    },
    end: (): string[] => [],
  };
}
