import type { EngineChoice } from '../../types.js';
import { hostFacts } from '../host/facts.js';
import type { Text } from '../pass.js';
import { COLD_JS_SLOWDOWN, chooseRoutineRoute } from '../strategy.js';
import { residentWorkspace, sharedWorkspace } from '../wasm/memories.js';
import type { Workspace } from '../wasm/workspace.js';

/** Where the kernel should do a routine on `size` bytes of the text, or nothing for its twin. */
export function workspaceFor(
  engine: EngineChoice,
  text: Text | undefined,
  size: number,
): Workspace | undefined {
  const host = hostFacts();
  if (chooseRoutineRoute(engine, size, host) === 'wasm')
    return (
      (text === undefined ? undefined : residentWorkspace(text, 0)) ?? sharedWorkspace(0, 0, 0)
    );
  if (host.kernel === 'unloaded' && engine !== 'js') host.coldWork += COLD_JS_SLOWDOWN * size;
  return undefined;
}
