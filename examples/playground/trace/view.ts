import { byId, element, setText } from '../dom.js';
import type { Exercise, Step } from './exercise.js';

export function showStep(exercise: Exercise, index: number): void {
  const { text, needle, steps, lambda, gamma } = exercise;
  const hasSteps = needle.length > 0 && steps.length > 0;
  byId('alignment').hidden = !hasSteps;
  if (!hasSteps) {
    setText('step-title', 'Type a needle, and a text that is at least as long.');
    return;
  }
  const step = steps[index];
  const j = step.matched ? 0 : needle.length - step.comparisons + 1;
  const bad = step.matched ? undefined : text[step.shift + j - 1];
  const outcome = step.matched ? 'a match' : `a mismatch at j = ${j}`;
  setText(
    'step-title',
    `Step ${index + 1} of ${steps.length}: with the needle at offset ${step.shift}, there is ${outcome}.`,
  );
  showAlignment(exercise, step, j);
  setText('bad-shift', bad ? `${j} − λ[‘${visible(bad)}’] = ${step.badCharacterShift}` : 'nothing');
  setText('good-shift', `γ[${j}] = ${step.goodSuffixShift}`);
  setText('advance', step.advance);
  setText('verdict', explain(step, needle, bad));
  showTable('lambda', [...lambda], bad, 'bad');
  showTable('gamma', [...gamma.entries()], j, 'good');
  const most = steps.reduce(
    (max: number, each: Step) => Math.max(max, each.total, each.naiveTotal),
    1,
  );
  showBar('our', step.total, most);
  showBar('naive', step.naiveTotal, most);
}

/** Which rule chose the shift, in words. */
function explain(step: Step, needle: readonly string[], bad: string | undefined): string {
  const { badCharacterShift, goodSuffixShift, advance } = step;
  const moves = `so the needle moves by ${advance}.`;
  if (bad === undefined) return `After a match only the good-suffix rule applies, ${moves}`;
  if (badCharacterShift === goodSuffixShift) return `Both rules agree, ${moves}`;
  if (advance === goodSuffixShift)
    return `The good-suffix rule wins: no shorter move fits the part that matched, ${moves}`;
  const reason = needle.includes(bad)
    ? `the needle's last ‘${visible(bad)}’ goes under this one`
    : `the needle has no ‘${visible(bad)}’`;
  return `The bad-character rule wins: ${reason}, ${moves}`;
}

function showAlignment({ text, needle, steps }: Exercise, { shift }: Step, j: number): void {
  const earlier = steps.filter((step: Step): boolean => step.matched && step.shift < shift);
  const markAt = (position: number): string => {
    if (position < Math.max(j, 1) || position > needle.length) return '';
    return position === j ? 'bad' : 'good';
  };
  const wasFound = (at: number): boolean =>
    earlier.some((step: Step): boolean => at >= step.shift && at < step.shift + needle.length);
  const textCells = text.map(
    (symbol: string, at: number): HTMLElement =>
      element('span', markAt(at - shift + 1) || (wasFound(at) ? 'found' : ''), visible(symbol)),
  );
  byId('text-row').replaceChildren(...textCells);
  byId('needle-row').replaceChildren(
    ...needle.map((symbol: string, at: number) => element('span', markAt(at + 1), visible(symbol))),
  );
  byId('needle-row').style.setProperty('--shift', `${shift}`);
  // The comparison starts at the needle's right end, so that end is kept in view.
  const strip = byId('strip');
  const right = (shift + needle.length + 1) * textCells[0].getBoundingClientRect().width;
  strip.scrollTo({ left: right - strip.clientWidth, behavior: 'smooth' });
}

function showTable<Key>(
  id: string,
  entries: [Key, number][],
  used: Key | undefined,
  mark: string,
): void {
  const cells = entries.map(
    ([key, value]): HTMLElement =>
      element(
        'div',
        key === used ? mark : '',
        element('dt', '', visible(`${key}`)),
        element('dd', '', `${value}`),
      ),
  );
  byId(id).replaceChildren(...cells);
}

function showBar(name: string, value: number, max: number): void {
  Object.assign(byId<HTMLMeterElement>(`${name}-bar`), { max, value });
  setText(`${name}-comparisons`, value);
}

function visible(symbol: string): string {
  return symbol === ' ' ? '␣' : symbol;
}
