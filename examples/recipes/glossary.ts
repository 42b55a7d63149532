import { compileSet } from 'boyer-moore-wasm/set';

export interface Phrase {
  readonly text: string;
  /** Given if the text is a term. */
  readonly url?: string;
}

/** Japanese has no spaces, so only these make words: `API` is in `APIを`, but not in `RAPID`. */
const WORD_CHARACTER = /[\p{sc=Latin}\p{Nd}_]|[\u0300-\u036f]/u;
/** A run of katakana is a word too: `ログ` is not in `プログラム`. */
const TWO_KATAKANA = /[\p{sc=Katakana}ー]{2}/u;

/** `glossary` has a URL for each term. Gives a function that cuts a text into terms and the rest. */
export function createLinker(glossary: Record<string, string>): (text: string) => Phrase[] {
  const keys = Object.keys(glossary).filter((key: string): boolean => key.trim() !== '');
  const terms = keys.map((key: string): string => key.trim());
  // Case counts, or `IT` would link every "it". But a term may start a sentence.
  const capitalised = terms.map((term: string): string => term[0].toUpperCase() + term.slice(1));
  const set = compileSet([...terms, ...capitalised], { wholeWord: WORD_CHARACTER });
  return (text: string): Phrase[] => {
    const cutsWord = (at: number): boolean =>
      at > 0 && TWO_KATAKANA.test(text.slice(at - 1, at + 1));
    const phrases: Phrase[] = [];
    let done = 0;
    // At each offset the longest term comes first, and so wins.
    for (const { offset, length, index } of set.matches(text)) {
      if (offset < done || cutsWord(offset) || cutsWord(offset + length)) continue;
      if (offset > done) phrases.push({ text: text.slice(done, offset) });
      done = offset + length;
      phrases.push({ text: text.slice(offset, done), url: glossary[keys[index % keys.length]] });
    }
    if (done < text.length) phrases.push({ text: text.slice(done) });
    return phrases;
  };
}
