import type { StreamOptions, TextOption } from '../stream/types.js';

/** A string, a `Buffer` or a `file:` URL. */
export type FilePath = string | Uint8Array | { readonly href: string };

/** `start` and `end` may be negative, as for `subarray`, if the file has a known size and is not `text`. */
export interface FileOptions extends StreamOptions, TextOption {
  /** Default 1. `'auto'` takes more only for a file that repays starting them. Results never differ. */
  threads?: number | 'auto' | undefined;
}
