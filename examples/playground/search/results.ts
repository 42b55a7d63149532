import { byId, element, setText } from '../dom.js';
import type { Excerpt, Progress } from './messages.js';

const UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];
/** A page's clock is coarse, so a speed over less time than this would be noise. */
const MIN_TIMED_SECONDS = 0.005;
/** In percent: one match among millions elsewhere still shows. */
const MIN_BAR_HEIGHT = 6;

export function showProgress(progress: Progress): void {
  const { size, bytesRead, count, bins, excerpts } = progress;
  byId('results').hidden = false;
  byId<HTMLProgressElement>('progress').value = size === 0 ? 1 : bytesRead / size;
  setText('count', count.toLocaleString('en'));
  setText('searched', formatBytes(bytesRead));
  setText('throughput', formatSpeed(bytesRead, progress.seconds));
  setText('search-speed', formatSpeed(bytesRead, progress.searchSeconds));
  setText('file-size', formatBytes(size));
  showMap(bins, size);
  byId('first-title').hidden = excerpts.length === 0;
  byId('first').replaceChildren(...excerpts.map(drawExcerpt));
}

function showMap(bins: readonly number[], size: number): void {
  const most = Math.max(...bins);
  const bars = bins.map((count: number, index: number): HTMLElement => {
    const bar = element('div', 'bar');
    bar.style.height = `${count && Math.max((100 * count) / most, MIN_BAR_HEIGHT)}%`;
    bar.title = `${count.toLocaleString('en')} near ${formatBytes((index * size) / bins.length)}`;
    return bar;
  });
  const filled = bins.filter((count: number): boolean => count > 0).length;
  byId('map').ariaLabel = `Matches lie in ${filled} of ${bins.length} equal parts of the file`;
  byId('map').replaceChildren(...bars);
}

function drawExcerpt({ offset, before, match, after }: Excerpt): HTMLElement {
  const context = element('span', 'context', before, element('mark', '', match), after);
  return element('li', '', element('span', 'offset', `${offset}`), context);
}

function formatSpeed(bytes: number, seconds: number): string {
  return seconds < MIN_TIMED_SECONDS ? '–' : `${formatBytes(bytes / seconds)}/s`;
}

function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), UNITS.length - 1);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${UNITS[power]}`;
}
