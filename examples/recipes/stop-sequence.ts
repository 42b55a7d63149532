import { compileSet } from 'boyer-moore-wasm/set';
import { Segmenter } from 'boyer-moore-wasm/stream';

/** Gives the text before the first stop sequence, each piece as soon as it cannot be part of one. */
export async function* untilStop(
  tokens: AsyncIterable<string> | Iterable<string>,
  stops: readonly string[],
): AsyncGenerator<string> {
  const segmenter = new Segmenter(compileSet(stops.filter(Boolean)), { text: true });
  for await (const token of tokens)
    for (const { data, index } of segmenter.push(token)) {
      if (index >= 0) return;
      yield data;
    }
  for (const { data, index } of segmenter.end()) {
    if (index >= 0) return;
    yield data;
  }
}
