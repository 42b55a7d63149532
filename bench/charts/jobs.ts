// Draws the headline jobs as SVG: a bar for each, to the right if we are faster and to the left if not.

import { type HeadlineFigure, times } from '../report.js';
import { drawImage, escapeText } from './svg.js';

const TICKS = [0.1, 1, 10, 100];
const WIDTH = 840;
const ROW_HEIGHT = 32;
const PLOT = { left: 310, top: 44, decade: 160 };
/** They stay apart for colour-blind readers. */
const COLORS = { faster: '#0072b2', slower: '#d55e00' };

export function drawJobs(jobs: readonly HeadlineFigure[]): string {
  const title = 'Times as fast as what you use today';
  const bottom = PLOT.top + ROW_HEIGHT * jobs.length;
  const grid = TICKS.map(
    (tick: number): string =>
      `<path d="M${placeOf(tick)} ${PLOT.top}V${bottom}" stroke="${tick === 1 ? '#555' : '#ddd'}"/><text x="${placeOf(tick)}" y="${PLOT.top - 6}" text-anchor="middle">${tick}×</text>`,
  );
  const heading = `<text x="12" y="20" font-size="14" font-weight="bold">${title}</text>`;
  return drawImage(title, WIDTH, bottom + 12, [heading, ...grid, ...jobs.map(drawBar)]);
}

function drawBar({ job, against, ratio }: HeadlineFigure, row: number): string {
  const [level, end] = [placeOf(1), placeOf(ratio)];
  const plain = (text: string): string => escapeText(text.replaceAll('`', ''));
  return [
    `<g transform="translate(0 ${PLOT.top + ROW_HEIGHT * row})">`,
    `<text x="12" y="14" font-size="12">${plain(job)}</text>`,
    `<text x="12" y="26" font-size="10" fill="#555">against ${plain(against)}</text>`,
    `<path d="M${level} 16H${end}" stroke-width="16" stroke="${ratio < 1 ? COLORS.slower : COLORS.faster}"/>`,
    `<text x="${Math.max(level, end) + 6}" y="20" font-size="12">${times(ratio)}</text></g>`,
  ].join('');
}

function placeOf(ratio: number): number {
  return Math.round(PLOT.left + PLOT.decade * Math.log10(ratio / TICKS[0]));
}
