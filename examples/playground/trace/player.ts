// The controls that move through a trace. The slider holds the current step.

import { byId } from '../dom.js';
import { type Exercise, solve } from './exercise.js';
import { showStep } from './view.js';

/** Long enough to read a step after the needle has slid. */
const STEP_MILLISECONDS = 1200;

const slider = byId<HTMLInputElement>('position');
const inputs = ['trace-text', 'trace-needle'].map(byId<HTMLInputElement>);
let exercise: Exercise;
let timer: ReturnType<typeof setInterval> | undefined;

export function setUpTrace(): void {
  for (const input of inputs) input.addEventListener('input', restart);
  slider.addEventListener('input', (): void => moveBy(0));
  byId('back').addEventListener('click', (): void => moveBy(-1));
  byId('step').addEventListener('click', (): void => moveBy(1));
  byId('play').addEventListener('click', (): void => (timer === undefined ? play() : pause()));
  restart();
}

function restart(): void {
  const [text, needle] = inputs.map(({ value }): string[] => [...value]);
  exercise = solve(text, needle);
  slider.max = `${Math.max(exercise.steps.length - 1, 0)}`;
  pause();
  goTo(0);
}

function moveBy(steps: number): void {
  pause();
  goTo(slider.valueAsNumber + steps);
}

function goTo(index: number): void {
  slider.valueAsNumber = index;
  showStep(exercise, slider.valueAsNumber);
}

function play(): void {
  if (slider.value === slider.max) goTo(0);
  byId('play').textContent = 'Pause';
  timer = setInterval((): void => {
    goTo(slider.valueAsNumber + 1);
    if (slider.value === slider.max) pause();
  }, STEP_MILLISECONDS);
}

function pause(): void {
  clearInterval(timer);
  timer = undefined;
  byId('play').textContent = 'Play';
}
