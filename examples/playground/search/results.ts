import { byId, element, setText } from '../dom.js';
import {
  COLOURS,
  type Progress,
  type Race,
  type Row,
  type SearchRequest,
  type Stretch,
} from './messages.js';

const UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];
/** A page's clock is coarse, so a speed over less time than this would be noise. */
const MIN_TIMED_SECONDS = 0.005;
/** Below this, the time is that of opening the file, and says nothing of the search. */
const MIN_TIMED_BYTES = 1_000_000;
/** In percent: one match among millions elsewhere still shows. */
const MIN_BAR_HEIGHT = 6;
/** More rows wait behind a button, so that none is ever cut by a box's edge. */
const FIRST_ROWS = 10;

export function showProgress(progress: Progress, request: SearchRequest): void {
  const { size, bytesRead, count, counts, bins, rows } = progress;
  const isHex = request.matching.encoding === 'hex';
  const [countTitle, rowsTitle] = titlesFor(request);
  byId('results').hidden = false;
  byId<HTMLProgressElement>('progress').value = size === 0 ? 1 : bytesRead / size;
  byId('progress').hidden = progress.isDone;
  setText('count-title', countTitle);
  setText('count', count.toLocaleString('en'));
  setText('searched', formatBytes(bytesRead));
  byId('speed').hidden = bytesRead < MIN_TIMED_BYTES || progress.seconds < MIN_TIMED_SECONDS;
  setText('throughput', `${formatBytes(bytesRead / progress.seconds)}/s`);
  setText('file-size', formatBytes(size));
  showRace(progress.race);
  showCounts(request.invert ? [] : request.needles, counts);
  showMap(bins, size);
  setText('rows-title', rowsTitle);
  byId('rows').classList.toggle('hex', isHex);
  showRows(rows, FIRST_ROWS, request.replacement);
}

function titlesFor({ matching, invert, replacement }: SearchRequest): [string, string] {
  if (matching.encoding === 'hex') return ['Matches', 'Matches, by offset in hex'];
  if (invert) return ['Lines without a match', 'Those lines'];
  return replacement === '' ? ['Matches', 'Matching lines'] : ['Replacements', 'Changed lines'];
}

function showRace(race: Race | undefined): void {
  byId('race').hidden = race === undefined;
  if (race === undefined) return;
  const { size, milliseconds, plainMilliseconds, countsAgree } = race;
  const max = Math.max(milliseconds, plainMilliseconds, MIN_TIMED_SECONDS * 1000);
  setText(
    'race-size',
    `(${formatBytes(size)} in memory${countsAgree ? '' : '; the counts differ'})`,
  );
  for (const [name, value] of Object.entries({ our: milliseconds, plain: plainMilliseconds })) {
    Object.assign(byId<HTMLMeterElement>(`${name}-time-bar`), { max, value });
    setText(`${name}-time`, value < 1 ? '< 1 ms' : `${Math.round(value)} ms`);
  }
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
  byId('map').ariaLabel = `They lie in ${filled} of ${bins.length} equal parts of the file`;
  byId('map').replaceChildren(...bars);
}

function drawShare(count: number, colour: number): HTMLElement[] {
  if (count === 0) return [];
  const share = element('span', `colour-${colour}`);
  share.style.flexGrow = `${count}`;
  return [share];
}

function showRows(rows: readonly Row[], count: number, replacement: string): void {
  const draw = (stretch: Stretch): (HTMLElement | string)[] =>
    stretch.index === undefined || replacement === ''
      ? [drawStretch(stretch)]
      : [element('del', '', drawStretch(stretch)), element('ins', '', replacement)];
  const items = rows.slice(0, count).map(({ label, stretches, isContext }: Row): HTMLElement => {
    const context = element('span', 'context', ...stretches.flatMap(draw));
    return element('li', isContext ? 'around' : '', element('span', 'label', label), context);
  });
  byId('rows-title').hidden = rows.length === 0;
  byId('rows').replaceChildren(...items);
  const more = byId('more');
  more.hidden = rows.length <= count;
  more.textContent = `Show the first ${rows.length}`;
  more.onclick = (): void => showRows(rows, rows.length, replacement);
}

function drawStretch({ text, index }: Stretch): HTMLElement | string {
  return index === undefined ? text : element('mark', `colour-${index % COLOURS}`, text);
}

function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), UNITS.length - 1);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${UNITS[power]}`;
}
