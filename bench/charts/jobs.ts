// Draws the README's table as SVG: a row for each job, with a mark for each of its sizes.

import { COLUMNS, type HeadlineFigures } from '../headlines.js';
import { drawImage, escapeText } from './svg.js';

const TICKS = [0.01, 0.1, 1, 10, 100];
const WIDTH = 840;
const ROW_HEIGHT = 32;
const PLOT = { left: 300, top: 48, decade: 128 };
/** By column. Both shapes and colours differ, for colour-blind readers. */
const MARKS = [
  '<circle r="4" fill="white" stroke="#0072b2" stroke-width="2"/>',
  '<circle r="6" fill="#0072b2"/>',
  '<path d="M0 -6 6 0 0 6 -6 0z" fill="#d55e00"/>',
];

export function drawJobs(jobs: readonly HeadlineFigures[]): string {
  const title = 'Times as fast as what you use today';
  const bottom = PLOT.top + ROW_HEIGHT * jobs.length;
  const grid = TICKS.map(
    (tick: number): string =>
      `<path d="M${placeOf(tick)} ${PLOT.top}V${bottom}" stroke="${tick === 1 ? '#555' : '#ddd'}"/><text x="${placeOf(tick)}" y="${PLOT.top - 6}" text-anchor="middle">${tick}×</text>`,
  );
  const legend = COLUMNS.map(
    (name: string, column: number): string =>
      `<g transform="translate(${placeOf(1) + 64 * column} 16)">${MARKS[column]}<text x="10" y="4">${name}</text></g>`,
  );
  const heading = `<text x="12" y="20" font-size="14" font-weight="bold">${title}</text>`;
  return drawImage(title, WIDTH, bottom + 12, [heading, ...legend, ...grid, ...jobs.map(drawRow)]);
}

function drawRow({ job, against, ratios }: HeadlineFigures, row: number): string {
  const places = ratios.map(placeOf);
  const plain = (text: string): string => escapeText(text.replaceAll('`', ''));
  return [
    `<g transform="translate(0 ${PLOT.top + ROW_HEIGHT * row})">`,
    `<text x="12" y="14" font-size="12">${plain(job)}</text>`,
    `<text x="12" y="26" font-size="10" fill="#555">against ${plain(against)}</text>`,
    `<path d="M${Math.min(...places)} 16H${Math.max(...places)}" stroke="#aaa"/>`,
    ...places.map(
      (place: number, column: number): string =>
        `<g transform="translate(${place} 16)">${MARKS[column]}</g>`,
    ),
    '</g>',
  ].join('');
}

function placeOf(ratio: number): number {
  return Math.round(PLOT.left + PLOT.decade * Math.log10(ratio / TICKS[0]));
}
