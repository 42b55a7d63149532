// Starts and cancels searches. Each has a worker of its own, so ending that ends the search.

import { byId, setText } from '../dom.js';
import type { SearchReply, SearchRequest } from './messages.js';
import { showProgress } from './results.js';

const fileInput = byId<HTMLInputElement>('file');
const needleInput = byId<HTMLTextAreaElement>('needle');
const cancelButton = byId<HTMLButtonElement>('cancel');
let worker: Worker | undefined;

export function setUpSearch(): void {
  byId('search-form').addEventListener('submit', (event: Event): void => {
    event.preventDefault();
    start();
  });
  needleInput.addEventListener('keydown', ({ key, ctrlKey, metaKey }: KeyboardEvent): void => {
    if (key === 'Enter' && (ctrlKey || metaKey)) start();
  });
  cancelButton.addEventListener('click', (): void => stop('Cancelled.'));
  fileInput.addEventListener('change', takeFile);
  // The whole page takes the drop, since a near miss would otherwise open the file instead.
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      byId('drop').classList.toggle('over', type === 'dragover');
      if (type !== 'drop') return;
      fileInput.files = event.dataTransfer.files;
      takeFile();
    });
  }
}

function takeFile(): void {
  stop('');
  byId('results').hidden = true;
  if (needleInput.value === '') needleInput.focus();
  else start();
}

function start(): void {
  const file = fileInput.files?.[0];
  const encoding = byId<HTMLSelectElement>('encoding').value;
  const lines = needleInput.value.split('\n').filter((line: string): boolean => line.trim() !== '');
  const needles = lines.map((line: string) =>
    encoding === 'hex' ? line.replace(/\s/g, '') : line,
  );
  byId('results').hidden = true;
  if (file === undefined || needles.length === 0) {
    stop(file ? 'Type a needle first.' : 'Choose a file first.', true);
    return;
  }
  stop(`Searching ${file.name}…`);
  cancelButton.disabled = false;
  worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.onerror = (): void => stop('The search could not start.', true);
  worker.onmessage = ({ data }: MessageEvent<SearchReply>): void => {
    if ('error' in data) {
      stop(`Cannot search: ${data.error}`, true);
      return;
    }
    showProgress(data, lines);
    if (data.isDone)
      stop(
        `Searched ${file.name} in ${data.seconds.toFixed(2)} s, with the ${data.engine} engine.`,
      );
  };
  const ignoreCase = byId<HTMLInputElement>('ignore-case').checked;
  const wholeWord = byId<HTMLInputElement>('whole-word').checked;
  worker.postMessage({ file, needles, encoding, ignoreCase, wholeWord } satisfies SearchRequest);
}

function stop(status: string, isError: boolean = false): void {
  worker?.terminate();
  if (document.activeElement === cancelButton) needleInput.focus();
  cancelButton.disabled = true;
  setText('status', status);
  byId('status').classList.toggle('error', isError);
}
