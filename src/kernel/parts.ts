// The layers' parts of the kernel. Each gets an instance beside the core's, on the same memory.

import { instantiate, type Part, rethrowOverflow } from '../core/kernel.js';
import type { Workspace } from '../core/workspace.js';
import { cached } from '../input/cache.js';

/** Gives a part's exports for a workspace, or nothing if it cannot load there. Its twin in TypeScript then does the job. */
export type PartLoader<Exports> = (workspace: Workspace) => Exports | undefined;

export function loaderOf<Exports>(part: Part): PartLoader<Exports> {
  const instances = new WeakMap<Workspace, { exports?: Exports }>();
  const load = ({ memory, callbacks }: Workspace): { exports?: Exports } => {
    try {
      return { exports: instantiate(part, memory, callbacks) as Exports };
    } catch (error) {
      // workerd compiles while a script starts, and no longer once it handles a request.
      rethrowOverflow(error);
      return {};
    }
  };
  return (workspace: Workspace): Exports | undefined => cached(instances, workspace, load).exports;
}
