// Puts a slice of text where the kernel can read it. The steps on that slice can share one copy: each finder's search,
// and then the splice or the line index.

import { UNSET } from '../core/numbers.js';
import { sharedWorkspace, type Workspace } from '../core/workspace.js';
import { writeCodeUnits } from '../input/host.js';
import type { Text } from '../input/text.js';
import type { EngineChoice } from '../types.js';
import { allocatedWorkspace } from './allocated.js';

/** As `Workspace#place`, for a string too. It makes no copy if `shared` knows of one. */
export function placeText(
  workspace: Workspace,
  text: Text,
  start: number,
  end: number,
  shared?: SharedCopy,
): number {
  let address = shared?.addressOf(workspace, text, start, end) ?? -1;
  if (address >= 0) return address;
  if (typeof text !== 'string') address = workspace.place(text, start, end);
  else {
    workspace.copies++;
    writeCodeUnits(text.slice(start >>> 1, end >>> 1), workspace.bytes);
    address = 0;
  }
  shared?.note(workspace, text, start, end, address);
  return address;
}

/** It belongs to one search, which must `forget` it before code of the user's can change the text. */
export class SharedCopy {
  private workspace: Workspace | undefined = undefined;
  /** The workspace's count of `copies` just after this one. */
  private copies: number = UNSET;
  private text: Text | undefined = undefined;
  private start: number = UNSET;
  private end: number = UNSET;
  private address: number = 0;

  /** Where the text's bytes from `start` to `end` lie, or -1 if they must be copied. */
  addressOf(workspace: Workspace, text: Text, start: number, end: number): number {
    const isIntact =
      this.workspace === workspace && this.copies === workspace.copies && this.text === text;
    return isIntact && start >= this.start && end <= this.end
      ? this.address + start - this.start
      : -1;
  }

  note(workspace: Workspace, text: Text, start: number, end: number, address: number): void {
    this.workspace = workspace;
    this.text = text;
    this.start = start;
    this.end = end;
    this.address = address;
    this.copies = workspace.copies;
  }

  forget(): void {
    this.workspace = this.text = undefined;
  }
}

/** Where the kernel should do a job on the text, or nothing if TypeScript should. */
export function workspaceFor(engine: EngineChoice, text: Text): Workspace | undefined {
  return engine === 'js' ? undefined : (allocatedWorkspace(text) ?? sharedWorkspace());
}
