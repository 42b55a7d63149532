// Real text from installed packages, the running binary, and seeded data: nothing to download.

import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { HAYSTACK_SIZE, NEEDLE_LENGTHS, type Source, seededRandom } from './workload.js';

/** Long enough that no predictor in the processor can learn it. */
const GENERATED_SIZE = 16 * 1024 * 1024;

export function builtInSources(): Source[] {
  return [
    english(),
    messages('Russian', 'ru'),
    messages('Chinese', 'zh-cn'),
    { name: 'source code', bytes: fromTypeScript('typescript.js'), isText: true },
    {
      name: 'executable',
      bytes: readFileSync(process.execPath).subarray(0, HAYSTACK_SIZE),
      isText: false,
    },
    generated('DNA', Buffer.from('ACGT')),
    randomBytes(),
  ];
}

export function fileSource(path: string): Source {
  const bytes = readFileSync(path);
  const longest = Math.max(...NEEDLE_LENGTHS);
  if (bytes.length <= longest) throw new Error(`${path} must have more than ${longest} bytes`);
  return { name: basename(path), bytes, isText: isUtf8(bytes) };
}

/** The prose of the documentation comments in TypeScript's declarations. */
function english(): Source {
  const declarations = `${fromTypeScript('lib.dom.d.ts')}${fromTypeScript('lib.es5.d.ts')}`;
  const lines = declarations.match(/(?<=^\s*\/?\*+ )[A-Z@].*\n/gm) ?? [];
  return { name: 'English', bytes: Buffer.from(lines.join('')), isText: true };
}

export function randomBytes(): Source {
  return generated(
    'random bytes',
    new Uint8Array(256).map((_: number, byte: number) => byte),
  );
}

function messages(name: string, locale: string): Source {
  const json = fromTypeScript(`${locale}/diagnosticMessages.generated.json`).toString();
  return { name, bytes: Buffer.from(Object.values(JSON.parse(json)).join('\n')), isText: true };
}

function fromTypeScript(file: string): Buffer {
  return readFileSync(createRequire(import.meta.url).resolve(`typescript/lib/${file}`));
}

function generated(name: string, alphabet: Uint8Array): Source {
  const random = seededRandom(alphabet.length);
  const bytes = new Uint8Array(GENERATED_SIZE).map((): number => alphabet[random(alphabet.length)]);
  return { name, bytes, isText: false };
}
