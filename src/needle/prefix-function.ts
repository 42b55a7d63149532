/**
 * For each length from 0 to m, the length of the longest proper prefix of the needle that is also
 * a suffix of its first `length` symbols. For `abab`: 0, 0, 0, 1, 2.
 */
export function buildPrefixFunction(symbols: ArrayLike<unknown>): Int32Array {
  const borders = new Int32Array(symbols.length + 1);
  for (let length = 2, border = 0; length <= symbols.length; length++) {
    const symbol = symbols[length - 1];
    while (border > 0 && symbols[border] !== symbol) border = borders[border];
    if (symbols[border] === symbol) border++;
    borders[length] = border;
  }
  return borders;
}
