// Starts a search at each change. Each has a worker of its own, so ending that ends the search.

import { byId, element, setText } from '../dom.js';
import type { SearchReply, SearchRequest } from './messages.js';
import { showProgress } from './results.js';
import { SAMPLES, type Sample, sampleLog } from './samples.js';

/** Typing starts a search only after a pause this long. */
const PAUSE_MILLISECONDS = 200;

const fileInput = byId<HTMLInputElement>('file');
const pasteInput = byId<HTMLTextAreaElement>('paste');
const needleInput = byId<HTMLTextAreaElement>('needle');
const encodingInput = byId<HTMLSelectElement>('encoding');
const contextInput = byId<HTMLInputElement>('context');
const cancelButton = byId<HTMLButtonElement>('cancel');
let worker: Worker | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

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
    stop('');
    timer = setTimeout(start, PAUSE_MILLISECONDS);
  });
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
      start();
    });
  }
  trySample(SAMPLES[0]);
}

function trySample({ needles, encoding = 'utf-8', ticked = [], context = 0 }: Sample): void {
  byId<HTMLFormElement>('search-form').reset();
  needleInput.value = needles;
  encodingInput.value = encoding;
  contextInput.valueAsNumber = context;
  for (const id of ticked) byId<HTMLInputElement>(id).checked = true;
  start();
}

function readRequest(): SearchRequest {
  const encoding = encodingInput.value;
  const isText = encoding !== 'hex';
  const isTicked = (id: string): boolean => isText && byId<HTMLInputElement>(id).checked;
  byId<HTMLFieldSetElement>('text-options').disabled = !isText;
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
    invert: isTicked('invert'),
    context: contextInput.valueAsNumber || 0,
  };
}

function start(): void {
  const request = readRequest();
  const { name } = request.file;
  if (request.needles.length === 0) {
    fail('Type a needle.');
    return;
  }
  stop(`Searching ${name}…`);
  cancelButton.disabled = false;
  worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.onerror = (): void => fail('The search could not start.');
  worker.onmessage = ({ data }: MessageEvent<SearchReply>): void => {
    if ('error' in data) {
      fail(`Cannot search: ${data.error}`);
      return;
    }
    showProgress(data, request);
    if (data.isDone)
      stop(`Searched ${name} in ${data.seconds.toFixed(2)} s, with the ${data.engine} engine.`);
  };
  worker.postMessage(request);
}

function fail(message: string): void {
  stop(message);
  byId('status').classList.add('error');
  byId('results').hidden = true;
}

function stop(status: string): void {
  clearTimeout(timer);
  worker?.terminate();
  if (document.activeElement === cancelButton) needleInput.focus();
  cancelButton.disabled = true;
  setText('status', status);
  byId('status').classList.remove('error');
}
