// Seeded logs. Free of Node's modules, so that browsers share it.

import { seededRandom } from './workload.js';

/** 100,000 lines of JSON, about 13 MB, with a URL in each. */
export function logLines(seed: number): string {
  const random = seededRandom(seed);
  const pick = (choices: string): string => choices.split('|')[random(choices.split('|').length)];
  const lines = Array.from({ length: 100_000 }, (_: unknown, index: number): string =>
    JSON.stringify({
      time: new Date(1.7e12 + 977 * index).toISOString(),
      level: random(50) === 0 ? 'error' : pick('info|info|debug|warn'),
      url: `http://${pick('api|www|static')}.example.com/${pick('users|orders|search')}/${random(1e6)}`,
      message: random(5000) === 0 ? 'timeout' : pick('request served|cache miss|redirected'),
      ms: random(900),
    }),
  );
  // Through bytes, so that the string is flat, as one read from a file is.
  return new TextDecoder().decode(new TextEncoder().encode(`${lines.join('\n')}\n`));
}

export function randomAddress(random: (bound: number) => number): string {
  return [1 + random(223), random(256), random(256), random(256)].join('.');
}

/** A name of one or two of the words, under a common top-level domain. */
export function randomDomain(random: (bound: number) => number, words: readonly string[]): string {
  const name = Array.from({ length: 1 + random(2) }, () =>
    words[random(words.length)].toLowerCase(),
  );
  return `${name.join(random(3) ? '' : '-')}.${['com', 'com', 'net', 'org', 'io'][random(5)]}`;
}

/** A web server's log of about 16 MB, with an address, a URL and a hex id on each line. */
export function accessLog(seed: number, words: readonly string[]): string {
  const random = seededRandom(seed + 1);
  const hosts = Array.from({ length: 2000 }, () => randomDomain(random, words));
  const id = (): string => (2 ** 32 + random(2 ** 32)).toString(16).slice(1);
  const lines = Array.from({ length: 120_000 }, (_: unknown, index: number): string => {
    const time = new Date(1.7e12 + 311 * index).toISOString();
    const url = `https://www.${hosts[random(1 + random(hosts.length))]}/${words[random(words.length)]}?page=${random(99)}`;
    return `${randomAddress(random)} - - [${time}] "GET ${url} HTTP/1.1" 200 ${random(90_000)} ${id()}${id()}\n`;
  });
  return lines.join('');
}
