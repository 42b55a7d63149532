// Draws a trace: the two tables, then each alignment with the needle under the text.

import type { TraceStep } from '../../textbook/trace.js';
import { escapeControls, type Paint } from '../output/terminal-text.js';

export interface Trace {
  readonly text: readonly string[];
  readonly pattern: readonly string[];
  readonly lambda: readonly (readonly [symbol: string, position: number])[];
  readonly gamma: readonly number[];
  readonly steps: readonly TraceStep[];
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

export function drawTrace(trace: Trace, paint: Paint): string[] {
  const text = trace.text.map(visible);
  const pattern = trace.pattern.map(visible);
  const grid = { text, pattern, width: Math.max(...[...text, ...pattern].map(widthOf)) };
  const lines = [
    ...drawTables(trace),
    ...trace.steps.flatMap((step: TraceStep): string[] => drawStep(grid, step, paint)),
    summarise(trace.steps),
  ];
  return lines.map((line: string): string => `${line.trimEnd()}\n`);
}

function drawTables({ pattern, lambda, gamma }: Trace): string[] {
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
      ['P[j]', '', ...pattern.map(visible)],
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
  const comparisons = steps.reduce(
    (sum: number, step: TraceStep): number => sum + step.comparisons,
    0,
  );
  const result = shifts.length === 0 ? 'No match' : `Found at s = ${shifts.join(', ')}`;
  return `${result}, after ${plural(steps.length, 'alignment')} and ${plural(comparisons, 'comparison')}.`;
}

function drawColumns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_: string, column: number): number =>
    Math.max(...rows.map((row: readonly string[]): number => widthOf(row[column]))),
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

function widthOf(text: string): number {
  const spacing = [...text.replace(/\p{M}/gu, '')];
  return (
    spacing.length + spacing.filter((character: string): boolean => WIDE.test(character)).length
  );
}

function pad(text: string, width: number): string {
  return ' '.repeat(width - widthOf(text)) + text;
}

function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
