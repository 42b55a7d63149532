// Draws the main workload as SVG: one panel for each source, speed against needle length.

import { LISTERS } from '../groups/buffers.js';
import { type Comparison, speedOf } from '../report.js';
import { NEEDLE_LENGTHS } from '../workload.js';
import { drawImage, escapeText } from './svg.js';

/** Colours that stay apart for colour-blind readers; peers are dashed. */
const LINES: readonly (readonly [series: string, isPeer: boolean, label: string, color: string])[] =
  [
    [LISTERS.copied, false, 'findAll', '#0072b2'],
    [LISTERS.inPlace, false, 'in place', '#009e73'],
    [LISTERS.portable, false, "engine: 'js'", '#56b4e9'],
    [LISTERS.copied, true, 'Buffer#indexOf', '#d55e00'],
    [LISTERS.inPlace, true, 'stringzilla', '#555555'],
    [LISTERS.portable, true, 'streamsearch', '#cc79a7'],
  ];
const TICKS = [0.1, 1, 10, 100];
const COLUMNS = 4;
const PANEL = { width: 230, height: 220 };
const PLOT = { left: 40, top: 32, width: 174, height: 156 };

export function drawBuffers(comparisons: readonly Comparison[]): string {
  const cells = comparisons.filter(({ job }: Comparison): boolean => job.column !== undefined);
  const sources = [...new Set(cells.map(({ job }: Comparison): string => job.name))];
  const panels = [...sources.map((name: string) => drawPanel(name, cells)), drawLegend()];
  const width = COLUMNS * PANEL.width;
  const height = Math.ceil(panels.length / COLUMNS) * PANEL.height;
  const placed = panels.map((panel: string, index: number): string => {
    const [x, y] = [(index % COLUMNS) * PANEL.width, Math.floor(index / COLUMNS) * PANEL.height];
    return `<g transform="translate(${x + PLOT.left} ${y + PLOT.top})">${panel}</g>`;
  });
  return drawImage('Search speed in GB/s by needle length', width, height, placed);
}

function drawPanel(source: string, all: readonly Comparison[]): string {
  const cells = all.filter(({ job }: Comparison): boolean => job.name === source);
  const x = (index: number): string =>
    ((index * PLOT.width) / (NEEDLE_LENGTHS.length - 1)).toFixed(1);
  const y = (speed: number): string => ((PLOT.height * (2 - Math.log10(speed))) / 3).toFixed(1);
  return [
    `<text y="-14" font-size="13" font-weight="bold">${escapeText(source)}</text>`,
    ...TICKS.map(
      (tick: number) =>
        `<path d="M0 ${y(tick)}H${PLOT.width}" stroke="#ddd"/><text x="-6" y="${y(tick)}" dy="4" text-anchor="end">${tick}</text>`,
    ),
    ...NEEDLE_LENGTHS.map(
      (length: number, index: number) =>
        `<text x="${x(index)}" y="${PLOT.height + 16}" text-anchor="middle">${length}</text>`,
    ),
    ...LINES.map(([series, isPeer, , color]): string => {
      const points = cells
        .filter(({ job }: Comparison): boolean => job.series === series)
        .flatMap(({ job, ours, theirs }: Comparison, index: number): string[] => {
          const timing = isPeer ? theirs : ours;
          return timing ? [`${x(index)} ${y(speedOf(job, timing))}`] : [];
        });
      return points.length > 0 ? drawLine(`M${points.join('L')}`, color, isPeer) : '';
    }),
  ].join('');
}

function drawLegend(): string {
  const entries = LINES.map(([, isPeer, name, color], index: number): string => {
    const y = 44 + 20 * index;
    return `${drawLine(`M0 ${y}h28`, color, isPeer)}<text x="36" y="${y + 4}" font-size="12">${name}</text>`;
  });
  return `<text font-size="12">Up: GB/s, logarithmic</text><text y="18" font-size="12">Across: needle length, bytes</text>${entries.join('')}`;
}

function drawLine(path: string, color: string, isPeer: boolean): string {
  return `<path d="${path}" fill="none" stroke="${color}" stroke-width="2"${isPeer ? ' stroke-dasharray="4 3"' : ''}/>`;
}
