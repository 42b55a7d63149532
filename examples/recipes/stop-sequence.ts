import { compileSet } from 'boyer-moore-wasm/set';
import { Scanner } from 'boyer-moore-wasm/stream';

/** Gives the text before the first stop sequence, each part as soon as it cannot belong to one. */
export async function* untilStop(
  tokens: AsyncIterable<string>,
  stops: string[],
): AsyncGenerator<string> {
  const scanner = new Scanner(compileSet(stops), { text: true, limit: 1 });
  let held = '';
  let shown = 0;
  for await (const token of tokens) {
    held += token;
    const stop = scanner.push(token).offsets.at(0);
    const safe = (stop ?? scanner.decided) - shown;
    if (safe > 0) yield held.slice(0, safe);
    if (stop !== undefined) return;
    held = held.slice(safe);
    shown += safe;
  }
  const rest = held.slice(0, (scanner.end().offsets.at(0) ?? Infinity) - shown);
  if (rest !== '') yield rest;
}
