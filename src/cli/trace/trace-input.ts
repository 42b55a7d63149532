// --trace: reads a short input and runs the textbook algorithm on it.

import { detectFormat } from '../../text/decoding.js';
import { goodSuffix, lastOccurrence } from '../../textbook/tables.js';
import { type TraceStep, trace } from '../../textbook/trace.js';
import type { Settings } from '../arguments/settings.js';
import { readWhole } from '../input/open.js';
import type { Target } from '../input/walk.js';
import { createPaint, jsonLine } from '../output/terminal-text.js';
import type { Run } from '../search-input.js';
import { drawTrace } from './trace-view.js';

/** Each step repeats the text on one line, which even a wide terminal cannot show past this. */
const MAX_SYMBOLS = 200;
/** Four bytes for each, and room for a byte-order mark and a line end. */
const MAX_BYTES = 4 * MAX_SYMBOLS + 8;

export async function traceInput(target: Target, run: Run): Promise<void> {
  const { settings, output } = run;
  const [needle] = run.needles.spellings;
  // Before it is taken apart, which costs many times its size.
  if (needle.length > MAX_BYTES) throw tooLong('needle');
  const pattern = typeof needle === 'string' ? [...needle] : hexPairs(needle);
  if (pattern.length > MAX_SYMBOLS) throw tooLong('needle');
  const bytes = await readWhole(target, MAX_BYTES);
  const text =
    bytes && (typeof needle === 'string' ? characters(bytes, settings) : hexPairs(bytes));
  if (text === undefined || text.length > MAX_SYMBOLS) throw tooLong('input');

  // The textbook entry reads code units, so each symbol is given one of its own.
  const alphabet = [...new Set([...pattern, ...text])];
  const spell = (symbols: string[]): string =>
    String.fromCharCode(...symbols.map((symbol: string): number => alphabet.indexOf(symbol)));
  const lambda = [...lastOccurrence(spell(pattern))].map(([unit, position]): [string, number] => [
    alphabet[unit.charCodeAt(0)],
    position,
  ]);
  const gamma = goodSuffix(spell(pattern));
  const steps: TraceStep[] = [];
  let matches = 0;
  for (const step of trace(spell(text), spell(pattern))) {
    if (matches === settings.limit) break;
    steps.push(step);
    if (step.matched) matches++;
  }
  run.found = matches > 0;
  const lines = settings.json
    ? [{ lastOccurrence: Object.fromEntries(lambda), goodSuffix: gamma }, ...steps].map(jsonLine)
    : drawTrace({ text, pattern, lambda, gamma, steps }, createPaint(settings.color));
  for (const line of lines) output.text(line);
}

function tooLong(part: string): Error {
  return new Error(
    `the ${part} is too long for --trace, which draws at most ${MAX_SYMBOLS} symbols`,
  );
}

/** Without the final line end, which `echo` or an editor added and the exercise does not have. */
function characters(bytes: Uint8Array, { encoding }: Settings): string[] {
  const { decode, markLength } = detectFormat(bytes, encoding);
  return [...decode(bytes.subarray(markLength)).replace(/\r\n?/g, '\n').replace(/\n$/, '')];
}

function hexPairs(bytes: Uint8Array): string[] {
  return Array.from(bytes, (byte: number): string => byte.toString(16).padStart(2, '0'));
}
