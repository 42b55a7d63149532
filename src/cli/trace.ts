// --trace: runs the textbook algorithm on a short input, and draws the two tables and each alignment.

import { detectFormat } from '../text/decoding.js';
import { goodSuffix, lastOccurrence, type TraceStep, trace } from '../textbook/index.js';
import { readWhole } from './input.js';
import type { Operand } from './operands.js';
import type { Command } from './search.js';
import type { Settings } from './settings.js';
import { createPaint, escapeControls, jsonLine, type Paint } from './terminal-text.js';

/** Each step repeats the text on one line, which even a wide terminal cannot show past this. */
const MAX_SYMBOLS = 200;
/** Four bytes for each, and room for a byte-order mark and a line end. */
const MAX_BYTES = 4 * MAX_SYMBOLS + 8;

export async function traceInput(operand: Operand, command: Command): Promise<void> {
  const { settings, output } = command;
  const [needle] = command.needles.raw;
  // Before it is taken apart, which costs many times its size.
  if (needle.length > MAX_BYTES) throw tooLong('needle');
  const pattern = typeof needle === 'string' ? [...needle] : hexPairs(needle);
  if (pattern.length > MAX_SYMBOLS) throw tooLong('needle');
  const bytes = await readWhole(operand, MAX_BYTES);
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
  command.found = matches > 0;
  if (settings.json) {
    const tables = { lastOccurrence: Object.fromEntries(lambda), goodSuffix: gamma };
    for (const record of [tables, ...steps]) output.text(jsonLine(record));
    return;
  }
  const width = Math.max(...alphabet.map(visible).map(columnsOf));
  const grid = { text: text.map(visible), pattern: pattern.map(visible), width };
  const paint = createPaint(settings.color);
  const drawn = steps.flatMap((step: TraceStep): string[] => drawStep(grid, step, paint));
  for (const line of [...drawTables(grid, lambda, gamma), ...drawn, summarise(steps)])
    output.text(`${line.trimEnd()}\n`);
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

/** The symbols as they are shown, and the width of a column that holds any of them. */
interface Grid {
  readonly text: readonly string[];
  readonly pattern: readonly string[];
  readonly width: number;
}

/** Characters that terminals draw two columns wide. */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3ffff}\p{Emoji_Presentation}]/u;
const CONTROL_PICTURES = 0x2400;

function drawTables({ pattern }: Grid, lambda: [string, number][], gamma: number[]): string[] {
  return [
    'Last occurrence (0 for any other symbol)',
    ...drawColumns([
      ['a', ...lambda.map(([symbol]): string => visible(symbol))],
      ['λ[a]', ...lambda.map(([, position]): string => `${position}`)],
    ]),
    '',
    'Good suffix',
    ...drawColumns([
      ['j', ...gamma.map((_: number, j: number): string => `${j}`)],
      ['P[j]', '', ...pattern],
      ['γ[j]', ...gamma.map(String)],
    ]),
    '',
  ];
}

function drawStep({ text, pattern, width }: Grid, step: TraceStep, paint: Paint): string[] {
  const { shift, comparisons, matched, badCharacterShift, goodSuffixShift, advance } = step;
  const j = matched ? 0 : pattern.length - comparisons + 1;
  const gap = width > 1 ? ' ' : '';
  const drawRow = (symbols: readonly string[], first: number): string => {
    const cells = symbols.map((symbol: string, index: number): string => {
      const position = first + index - shift + 1;
      const isCompared = position >= Math.max(j, 1) && position <= pattern.length;
      const cell = pad(symbol, width);
      return isCompared ? paint(position === j ? 'match' : 'suffix', cell) : cell;
    });
    return `  ${' '.repeat(first * (width + gap.length))}${cells.join(gap)}`;
  };
  const marks = pattern.map((_: string, index: number): string =>
    index + 1 > j ? '=' : index + 1 === j ? 'x' : ' ',
  );
  const bad = text[shift + j - 1];
  const proposals =
    badCharacterShift === null
      ? `good suffix γ[0] = ${goodSuffixShift}`
      : `bad character ${j} - λ[${bad}] = ${badCharacterShift}, good suffix γ[${j}] = ${goodSuffixShift}`;
  return [
    `s = ${shift}: ${matched ? 'match' : `mismatch at j = ${j}`}, ${plural(comparisons, 'comparison')}`,
    drawRow(text, 0),
    drawRow(pattern, shift),
    drawRow(marks, shift),
    `  ${proposals}: shift by ${advance}`,
    '',
  ];
}

function summarise(steps: readonly TraceStep[]): string {
  const shifts = steps.filter(({ matched }): boolean => matched).map(({ shift }): number => shift);
  let comparisons = 0;
  for (const step of steps) comparisons += step.comparisons;
  const result = shifts.length === 0 ? 'No match' : `Found at s = ${shifts.join(', ')}`;
  return `${result}, after ${plural(steps.length, 'alignment')} and ${plural(comparisons, 'comparison')}.`;
}

function drawColumns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_: string, column: number): number =>
    Math.max(...rows.map((row: readonly string[]): number => columnsOf(row[column]))),
  );
  return rows.map((row: readonly string[]): string =>
    row.map((cell: string, column: number): string => `  ${pad(cell, widths[column])}`).join(''),
  );
}

function visible(symbol: string): string {
  if (symbol === ' ') return '␣';
  if (symbol < ' ') return String.fromCharCode(CONTROL_PICTURES + symbol.charCodeAt(0));
  return /\p{M}/u.test(symbol) ? `◌${symbol}` : escapeControls(symbol);
}

function columnsOf(text: string): number {
  const spacing = [...text.replace(/\p{M}/gu, '')];
  return (
    spacing.length + spacing.filter((character: string): boolean => WIDE.test(character)).length
  );
}

function pad(text: string, width: number): string {
  return ' '.repeat(width - columnsOf(text)) + text;
}

function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
