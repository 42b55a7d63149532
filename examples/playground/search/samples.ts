// A made-up log, and searches that each show one feature on it.

export interface Sample {
  readonly name: string;
  readonly needles: string;
  readonly encoding?: string;
  /** The ids of the boxes to tick. */
  readonly ticked?: readonly string[];
  readonly context?: number;
  readonly replacement?: string;
}

export const SAMPLES: readonly Sample[] = [
  { name: 'Words', needles: 'error\ntimeout\nrefused', ticked: ['ignore-case'] },
  {
    name: 'Accents',
    needles: 'creme brulee\nsao paulo',
    ticked: ['ignore-case', 'ignore-accents'],
  },
  { name: 'Wildcards', needles: '20 35 3? 3? 20', encoding: 'hex' },
  { name: 'Context', needles: 'refused', context: 1 },
  { name: 'Invert', needles: 'INFO', ticked: ['invert'] },
  { name: 'Replace', needles: 'Kraków\nZürich', ticked: ['ignore-accents'], replacement: '[city]' },
];

const ROUTINE = [
  'GET /menu 200',
  'GET /search?q=tea 200',
  'POST /orders 201',
  'GET /cart 304',
  'cache hit for /images/logo.svg',
];
const ORDERS = [
  'crème brûlée to São Paulo',
  'Creme Brulee to Kraków',
  'phở to Sao Paulo',
  'cre\u0300me bru\u0302le\u0301e to Zürich',
];
const TROUBLE = [
  'ERROR POST /pay 502 connection refused',
  'WARN  GET /stock 504 Timeout',
  'ERROR GET /menu 500 disk full',
];
/** About 30 MB: made at once, and long enough to time. */
const PARTS = 120;
const LINES_IN_PART = 5000;

let log: File | undefined;

export function sampleLog(): File {
  let seed = 1;
  const random = (below: number): number => (seed = (seed * 48_271) % 2_147_483_647) % below;
  const pick = (choices: readonly string[]): string => choices[random(choices.length)];
  function part(troubleInThousand: number): Blob {
    const lines = Array.from({ length: LINES_IN_PART }, (_: unknown, line: number): string => {
      const usual = random(40) === 0 ? `order of ${pick(ORDERS)}` : pick(ROUTINE);
      const event = random(1000) < troubleInThousand ? pick(TROUBLE) : `INFO  ${usual}`;
      return `${new Date(line * 700).toISOString().slice(11, 23)} ${event} in ${random(400)}ms\n`;
    });
    return new Blob([lines.join('')]);
  }
  if (log) return log;
  // Making every line would keep the page waiting, so a calm part and a troubled one take turns.
  const [calm, troubled] = [part(3), part(30)];
  log = new File(
    Array.from({ length: PARTS }, (): Blob => (random(7) === 0 ? troubled : calm)),
    'the sample log',
  );
  return log;
}
