// The ladder's rows for strings in memory. Free of Node's modules, so that browsers share it.

import type { Build } from '../build.js';
import {
  alternation,
  countByRegExp,
  wholeWordExpression,
  withoutCaseOrAccents,
  wordTagger,
} from '../by-hand.js';
import { digest } from '../race.js';
import { lowerCaseWords, pickWords } from '../sets/cases.js';
import { commonWord, type Source, wordsByFrequency } from '../workload.js';
import type { Row } from './rungs.js';

export function stringRows(source: Source, seed: number): Row<string>[] {
  const hundred = pickWords(source, 100, seed);
  return [
    including('`includes` in a string, 5 words', pickWords(source, 5, seed), false),
    including('`includes` in a string, 100 words, `ignoreCase`', hundred, true),
    replacing(hundred),
    tagging(lowerCaseWords(source, 2000, seed)),
    countingWholeWords(source),
    ignoringAccents(source),
  ];
}

function including(name: string, words: string[], ignoreCase: boolean): Row<string> {
  const expression = alternation(words, ignoreCase ? 'i' : '');
  return {
    name,
    ours({ compileSet }: Build) {
      const set = compileSet(words, { ignoreCase });
      return (text: string): number => Number(set.includes(text));
    },
    byHand: (text: string): number => Number(expression.test(text)),
  };
}

function replacing(words: string[]): Row<string> {
  const expression = alternation(words, 'g');
  return {
    name: '`replaceAll` in a string, 100 words',
    ours({ compileSet }: Build) {
      const set = compileSet(words);
      return (text: string): number => digest(set.replaceAll(text, '***'), 1);
    },
    byHand: (text: string): number => digest(text.replace(expression, '***'), 1),
  };
}

function tagging(words: Set<string>): Row<string> {
  return {
    name: '`findAll` in a string, 2,000 words, `ignoreCase`, `wholeWord`',
    ours({ compileSet }: Build) {
      const set = compileSet(words, { ignoreCase: true, wholeWord: true });
      return (text: string): number => set.findAll(text).offsets.length;
    },
    byHand: wordTagger(words),
  };
}

function countingWholeWords(source: Source): Row<string> {
  const word = commonWord(source);
  const text = new TextDecoder().decode(source.bytes);
  const quick = new RegExp(`\\b${word}\\b`, 'g');
  const general = wholeWordExpression(word);
  // `\b` knows only ASCII, which is enough for English.
  const expression = countByRegExp(text, quick) === countByRegExp(text, general) ? quick : general;
  return {
    name: '`count` in a string, a common word, `wholeWord`',
    ours({ compile }: Build) {
      const searcher = compile(word, { wholeWord: true });
      return (text: string): number => searcher.count(text);
    },
    byHand: (text: string): number => countByRegExp(text, expression),
  };
}

function ignoringAccents(source: Source): Row<string> {
  const words = wordsByFrequency(source);
  // Only a search that ignores both finds it in the text.
  const rare = words[words.length >> 1].toUpperCase().replace(/./u, '$&\u0301').normalize();
  const folded = withoutCaseOrAccents(rare);
  return {
    name: '`includes` in a string, a rare word, `ignoreCase`, `ignoreAccents`',
    ours({ compile }: Build) {
      const searcher = compile(rare, { ignoreCase: true, ignoreAccents: true });
      return (text: string): number => Number(searcher.includes(text));
    },
    byHand: (text: string): number => Number(withoutCaseOrAccents(text).includes(folded)),
  };
}
