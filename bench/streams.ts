import { Readable, type Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

type Piece = { readonly length: number };

/** Takes the chunks through Node's `pipeline`, and gives the sum of what comes out, by default of its lengths. */
export async function through(
  chunks: readonly Uint8Array[],
  transform: unknown,
  measure: (piece: Piece) => number = ({ length }: Piece): number => length,
): Promise<number> {
  let total = 0;
  const sink = new Writable({
    objectMode: true,
    write(piece: Piece, _: string, done: () => void): void {
      total += measure(piece);
      done();
    },
  });
  await pipeline(Readable.from(chunks), transform as Transform, sink);
  return total;
}
