import { compileSet } from 'boyer-moore-wasm/set';
import { type Segment, Segmenter } from 'boyer-moore-wasm/stream';

export interface Passage {
  readonly text: string;
  readonly isThought: boolean;
}

const TAGS = compileSet(['<think>', '</think>']);

/** Set `isThought` if the prompt ends with `<think>`, so that the model does not write that tag. */
export async function* splitThoughts(
  tokens: AsyncIterable<string> | Iterable<string>,
  isThought: boolean = false,
): AsyncGenerator<Passage> {
  const segmenter = new Segmenter(TAGS, { text: true });
  function* label(segments: Segment<string>[]): Generator<Passage> {
    for (const { data, index } of segments)
      if (index === (isThought ? 1 : 0)) isThought = !isThought;
      else yield { text: data, isThought };
  }
  for await (const token of tokens) yield* label(segmenter.push(token));
  yield* label(segmenter.end());
}
