import { byId, element, setText } from '../dom.js';
import { COLOURS, type Excerpt, type Progress, type Stretch } from './messages.js';

const UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];
/** A page's clock is coarse, so a speed over less time than this would be noise. */
const MIN_TIMED_SECONDS = 0.005;
/** In percent: one match among millions elsewhere still shows. */
const MIN_BAR_HEIGHT = 6;

export function showProgress(progress: Progress, needles: readonly string[]): void {
  const { size, bytesRead, count, counts, bins, matches, lines } = progress;
  byId('results').hidden = false;
  byId<HTMLProgressElement>('progress').value = size === 0 ? 1 : bytesRead / size;
  setText('count', count.toLocaleString('en'));
  setText('searched', formatBytes(bytesRead));
  setText('throughput', formatSpeed(bytesRead, progress.seconds));
  setText('search-speed', formatSpeed(bytesRead, progress.searchSeconds));
  setText('file-size', formatBytes(size));
  showCounts(needles, counts);
  showMap(bins, size);
  showExcerpts('first', matches);
  showExcerpts('lines', lines);
  setText('lines-shown', progress.hasMoreLines ? `(the first ${lines.length})` : '');
}

function showCounts(needles: readonly string[], counts: readonly number[]): void {
  const entries = document.createDocumentFragment();
  needles.forEach((text: string, index: number): void => {
    const name = element('dt', 'tally-name', drawStretch({ text, index }));
    entries.append(
      element('div', 'tally', name, element('dd', '', counts[index].toLocaleString('en'))),
    );
  });
  byId('counts').replaceChildren(entries);
}

function showMap(bins: Progress['bins'], size: number): void {
  const totals = bins.map((bin: readonly number[]): number =>
    bin.reduce((sum: number, count: number): number => sum + count),
  );
  const most = Math.max(...totals);
  const bars = totals.map((total: number, place: number): HTMLElement => {
    const bar = element('div', 'bar', ...bins[place].flatMap(drawShare));
    bar.style.height = `${total && Math.max((100 * total) / most, MIN_BAR_HEIGHT)}%`;
    bar.title = `${total.toLocaleString('en')} near ${formatBytes((place * size) / bins.length)}`;
    return bar;
  });
  const filled = totals.filter((total: number): boolean => total > 0).length;
  byId('map').ariaLabel = `Matches lie in ${filled} of ${bins.length} equal parts of the file`;
  byId('map').replaceChildren(...bars);
}

function drawShare(count: number, colour: number): HTMLElement[] {
  if (count === 0) return [];
  const share = element('span', `colour-${colour}`);
  share.style.flexGrow = `${count}`;
  return [share];
}

function showExcerpts(id: string, excerpts: readonly Excerpt[]): void {
  const items = excerpts.map(({ label, stretches }: Excerpt): HTMLElement => {
    const context = element('span', 'context', ...stretches.map(drawStretch));
    return element('li', '', element('span', 'label', `${label}`), context);
  });
  byId(`${id}-section`).hidden = items.length === 0;
  byId(id).replaceChildren(...items);
}

function drawStretch({ text, index }: Stretch): HTMLElement | string {
  return index === undefined ? text : element('mark', `colour-${index % COLOURS}`, text);
}

function formatSpeed(bytes: number, seconds: number): string {
  return seconds < MIN_TIMED_SECONDS ? '–' : `${formatBytes(bytes / seconds)}/s`;
}

function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), UNITS.length - 1);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${UNITS[power]}`;
}
