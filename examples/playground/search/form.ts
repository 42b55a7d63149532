// Starts a search at each change. Each has a worker of its own, so ending that ends the search.

import { byId, element, setText } from '../dom.js';
import type { Reply, SearchRequest, Task } from './messages.js';
import { showProgress } from './results.js';
import { SAMPLES, type Sample, sampleLog } from './samples.js';

/** Typing starts a search only after a pause this long. */
const PAUSE_MILLISECONDS = 200;
/** Bytes with spaces between them, as the sample has them. */
const LIKE_HEX = /^\s*(([\da-f?]{1,2}|\[\d+\])(\s+|$))*$/i;

const fileInput = byId<HTMLInputElement>('file');
const pasteInput = byId<HTMLTextAreaElement>('paste');
const needleInput = byId<HTMLTextAreaElement>('needle');
const encodingInput = byId<HTMLSelectElement>('encoding');
const contextInput = byId<HTMLInputElement>('context');
const replacementInput = byId<HTMLInputElement>('replacement');
const saveButton = byId<HTMLButtonElement>('save');
const cancelButton = byId<HTMLButtonElement>('cancel');
let worker: Worker | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
/** The sample that chose `hex`, until the user chooses an encoding or pastes text. */
let hexSample: Sample | undefined;

export function setUpSearch(): void {
  for (const sample of SAMPLES) {
    const button = Object.assign(element('button', '', sample.name), { type: 'button' });
    button.addEventListener('click', (): void => trySample(sample));
    byId('samples').append(button);
  }
  byId('search-form').addEventListener('submit', (event: Event): void => event.preventDefault());
  byId('search-form').addEventListener('input', ({ target }: Event): void => {
    if (target === pasteInput) fileInput.value = '';
    if (target === fileInput) pasteInput.value = '';
    leaveSample(target);
    stop('');
    timer = setTimeout(search, PAUSE_MILLISECONDS);
  });
  saveButton.addEventListener('click', save);
  cancelButton.addEventListener('click', (): void => stop('Cancelled.'));
  // The whole page takes the drop, since a near miss would otherwise open the file instead.
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      byId('drop').classList.toggle('over', type === 'dragover');
      if (type !== 'drop') return;
      fileInput.files = event.dataTransfer.files;
      pasteInput.value = '';
      leaveSample(fileInput);
      search();
    });
  }
  trySample(SAMPLES[0]);
}

function trySample(sample: Sample): void {
  const { needles, encoding = 'utf-8', ticked = [], context = 0, replacement = '' } = sample;
  byId<HTMLFormElement>('search-form').reset();
  needleInput.value = needles;
  encodingInput.value = encoding;
  contextInput.valueAsNumber = context;
  replacementInput.value = replacement;
  for (const id of ticked) byId<HTMLInputElement>(id).checked = true;
  hexSample = encoding === 'hex' ? sample : undefined;
  markSample(sample);
  search();
}

/** A sample's choice of `hex` must not outlast its needles, so the encoding follows what is typed. */
function leaveSample(changed: EventTarget | null): void {
  markSample(undefined);
  if (changed === encodingInput) hexSample = undefined;
  if (!hexSample) return;
  const isPasted = changed === pasteInput;
  if (isPasted && needleInput.value === hexSample.needles) needleInput.value = '';
  encodingInput.value = !isPasted && LIKE_HEX.test(needleInput.value) ? 'hex' : 'utf-8';
  if (isPasted) hexSample = undefined;
}

function markSample(active: Sample | undefined): void {
  for (const button of byId('samples').querySelectorAll('button'))
    button.ariaPressed = `${button.textContent === active?.name}`;
}

function readRequest(): SearchRequest {
  const encoding = encodingInput.value;
  const isText = encoding !== 'hex';
  const isTicked = (id: string): boolean => isText && byId<HTMLInputElement>(id).checked;
  byId<HTMLFieldSetElement>('text-options').disabled = !isText;
  const invert = isTicked('invert');
  replacementInput.disabled = invert;
  const pasted = pasteInput.value === '' ? undefined : new File([pasteInput.value], 'your text');
  const chosen = fileInput.files?.[0];
  return {
    file: chosen ?? pasted ?? sampleLog(),
    needles: needleInput.value.split('\n').filter((line: string): boolean => line.trim() !== ''),
    matching: {
      // The sample and pasted text are always UTF-8.
      encoding: chosen || !isText ? encoding : 'utf-8',
      ignoreCase: isTicked('ignore-case'),
      ignoreAccents: isTicked('ignore-accents'),
      wholeWord: isTicked('whole-word'),
    },
    invert,
    context: contextInput.valueAsNumber || 0,
    replacement: isText && !invert ? replacementInput.value : '',
  };
}

function search(): void {
  const request = readRequest();
  const { name } = request.file;
  saveButton.hidden = request.replacement === '';
  if (request.needles.length === 0) fail('Type a needle.');
  else start({ kind: 'search', request }, `Searching ${name}…`);
}

function save(): void {
  const request = readRequest();
  start({ kind: 'replace', request }, `Replacing in ${request.file.name}…`);
}

function start(task: Task, status: string): void {
  const { name } = task.request.file;
  stop(status);
  cancelButton.disabled = false;
  saveButton.disabled = true;
  worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.onerror = (): void => fail('The search could not start.');
  worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
    if ('error' in data) fail(`Cannot ${task.kind}: ${data.error}`);
    else if ('replaced' in data) download(data.replaced, name);
    else {
      showProgress(data, task.request);
      if (data.isDone)
        stop(`Searched ${name} in ${data.seconds.toFixed(2)} s, with the ${data.engine} engine.`);
    }
  };
  worker.postMessage(task);
}

function download(replaced: Blob, name: string): void {
  const href = URL.createObjectURL(replaced);
  Object.assign(document.createElement('a'), { href, download: `replaced ${name}` }).click();
  URL.revokeObjectURL(href);
  stop(`Saved a copy of ${name}.`);
}

function fail(message: string): void {
  stop(message);
  byId('status').classList.add('error');
  byId('results').hidden = saveButton.hidden = true;
}

function stop(status: string): void {
  clearTimeout(timer);
  worker?.terminate();
  if (document.activeElement === cancelButton) needleInput.focus();
  cancelButton.disabled = true;
  saveButton.disabled = false;
  setText('status', status);
  byId('status').classList.remove('error');
}
