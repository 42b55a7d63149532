// The needles of the command line, read from their arguments, files and lists, and compiled.

import { MAX_NEEDLE_LENGTH, type RawNeedle } from '../core/needle.js';
import { cached } from '../input/cache.js';
import { Query } from '../query/query.js';
import { MAX_SET_LENGTH, SET_COMPILER } from '../set/compile.js';
import { type Encoding, HEX, resolveEncoding } from '../text/encodings.js';
import { isSignature, readHex } from '../text/hex.js';
import { describeError } from './errors.js';
import type { Flag } from './flags.js';
import { readWhole } from './input.js';
import { type LineEnds, PLAIN_LINE_ENDS } from './line-ends.js';
import { LIST_TOO_LONG, NEEDLE_TOO_LONG, readList } from './needle-list.js';
import { operandOf } from './operands.js';
import type { Settings } from './settings.js';
import { wholeLineCompiler } from './whole-lines.js';

/** A file may take this many times its needles' bytes: for UTF-16, or hex digits, and line ends. */
const FILE_OVERHEAD = 4;
const NOT_UTF8 =
  "the needle's bytes are not UTF-8, so they cannot come in an argument; give them with --hex";
const LIKE_REGULAR_EXPRESSION =
  /\\[bdswBDSW.|<>]|\.[*+]|^\^.|.\$$|\[\^?\w-\w|\[\d+\]\+|\w\|\w|\{\d+(,\d*)?\}|\(\?[:i]/;

export class Needles {
  /** With --hex, only a needle with wildcards is a string. */
  readonly raw: RawNeedle[] = [];
  /** What is worth saying of the lists, whatever is found. */
  readonly warnings: string[] = [];
  /** A list is a set however many lines it has, so that the output's shape does not depend on that. */
  readonly isSet: boolean;
  /** Whether some needle has a line feed, to be written as each file's own line end. */
  spansLines: boolean = false;
  private hasWildcards: boolean = false;
  private readonly wholeLines: boolean = this.settings.lineMode?.wholeLines === true;
  /** With -x, a blank line is a needle like any other. The empty one is noted, and left out of `raw`. */
  private readonly takesBlanks: boolean = this.wholeLines && !this.settings.hex;
  private hasEmpty: boolean = false;
  private noteOnBlanks: string | undefined = undefined;
  private readonly queries: Map<string, Query> = new Map();

  private constructor(private readonly settings: Settings) {
    this.isSet = settings.needles.length > 1 || settings.needles[0].name === 'needle-list';
  }

  static async read(settings: Settings): Promise<Needles> {
    const needles = new Needles(settings);
    for (const argument of settings.needles) await needles.addArgument(argument);
    // A needle that no file could be searched for is one error, not one for each file.
    if (settings.mode !== 'trace')
      needles.compile(resolveEncoding(settings.encoding), PLAIN_LINE_ENDS).finderForBytes();
    else if (needles.hasWildcards)
      throw new Error('--trace follows the textbook, which has no wildcards');
    return needles;
  }

  /** Why these needles may have found nothing, whatever the files hold. */
  get likelyMistake(): string | undefined {
    const { raw, settings } = this;
    if (this.typed.some((needle: string): boolean => needle.includes('\ufffd')))
      return 'nothing found, but the needle has U+FFFD, which stands for bytes that were not UTF-8; give those with --hex';
    if (this.takesBlanks && this.typed.some((needle: string): boolean => needle.includes('\n')))
      return 'nothing found, but with -x a needle must be one line; give each line with its own -e';
    const files = settings.hex ? [] : raw.filter((needle: RawNeedle) => typeof needle !== 'string');
    const someFile = (pattern: RegExp): boolean =>
      files.some((bytes: Uint8Array): boolean =>
        pattern.test(Buffer.from(bytes).toString('latin1')),
      );
    if (someFile(/[\r\n][^\r\n\0]/))
      return 'nothing found, but --needle-file takes all the lines of its file for one needle; for one on each line, use -f or --needle-list';
    if (someFile(/[\r\n]\0?$/))
      return 'nothing found, but --needle-file takes the line end at the end of its file for part of the needle; use -f or --needle-list';
    return undefined;
  }

  /** The same, if the files give no better reason. */
  get possibleMistake(): string | undefined {
    const mayBePattern = (needle: string): boolean => LIKE_REGULAR_EXPRESSION.test(needle);
    if (this.settings.areLiteral || this.settings.hex || !this.typed.some(mayBePattern))
      return this.noteOnBlanks;
    return 'nothing found, but the needle looks like a regular expression, and needles are literal; give each alternative with its own -e';
  }

  compile(encoding: Encoding, { usual, endsAtReturn }: LineEnds): Query {
    const key = `${encoding.name} ${usual} ${this.wholeLines && endsAtReturn}`;
    return cached(this.queries, key, (): Query => {
      const { ignoreCase, ignoreAccents, wholeWord, engine } = this.settings;
      const { name } = this.hasWildcards ? HEX : encoding;
      const options = { encoding: name, ignoreCase, ignoreAccents, wholeWord, engine };
      const withLineEnds = (needle: RawNeedle): RawNeedle =>
        spansLines(needle) ? needle.replaceAll('\n', usual) : needle;
      const spelt = this.spansLines ? this.raw.map(withLineEnds) : this.raw;
      if (this.wholeLines)
        return new Query(spelt, options, wholeLineCompiler(encoding, endsAtReturn, this.hasEmpty));
      return this.isSet ? new Query(spelt, options, SET_COMPILER) : new Query(spelt[0], options);
    });
  }

  /** The needles that stand on the command line itself. */
  private get typed(): string[] {
    return this.settings.needles.flatMap(({ name, value }: Flag) =>
      name === 'needle' ? [value] : [],
    );
  }

  private async addArgument({ name, value, bytes: notUtf8 }: Flag): Promise<void> {
    if (name === 'needle') {
      if (notUtf8) throw new Error(NOT_UTF8);
      this.add(value);
      return;
    }
    const operand = operandOf(notUtf8 ?? value);
    const isList = name === 'needle-list';
    try {
      const isText = isList || this.settings.hex;
      const most = (isList ? MAX_SET_LENGTH : MAX_NEEDLE_LENGTH) * (isText ? FILE_OVERHEAD : 1);
      const bytes = await readWhole(operand, most);
      if (bytes === undefined) throw new Error(isList ? LIST_TOO_LONG : NEEDLE_TOO_LONG);
      if (isList) this.addList(`${operand.name}`, bytes);
      else this.add(bytes);
    } catch (error) {
      throw new Error(`${operand.name}: ${describeError(error)}`);
    }
  }

  private addList(name: string, bytes: Uint8Array): void {
    const { takesBlanks, settings } = this;
    const { hex, encoding, ignoreAccents } = settings;
    const padded: number[] = [];
    let count = 0;
    let withReturn: number | undefined;
    readList(bytes, encoding, { isHex: hex, takesBlanks }, (line: string, number: number): void => {
      // Checked here, where the line's number is known.
      if (!hex && !ignoreAccents && encoding) resolveEncoding(encoding).encode(line, 'needle');
      if (!hex && line.trim().length < line.length) padded.push(number);
      if (!hex && !takesBlanks && line.trim().includes('\r')) withReturn ??= number;
      this.add(line);
      count++;
    });
    if (count === 0) this.warnings.push(`${name}: the list has no needle in it`);
    if (withReturn)
      this.warnings.push(
        `${name}: line ${withReturn}: a lone CR is part of the needle, since the list's lines end at LF`,
      );
    if (padded.length === 0) return;
    const others = padded.length > 1 ? ` (and ${padded.length - 1} more)` : '';
    const note = `${name}: line ${padded[0]}${others}: blanks at the start or end are part of the needle`;
    // A list for -x is often a file of any lines, which may well be indented.
    if (takesBlanks) this.noteOnBlanks ??= note;
    else this.warnings.push(note);
  }

  private add(given: RawNeedle): void {
    let needle = given;
    if (this.settings.hex) {
      const digits = typeof given === 'string' ? given : new TextDecoder().decode(given);
      const isWild = isSignature(digits);
      // Plain digits may have white space even inside a byte.
      const { bytes } = readHex(isWild ? digits : digits.replace(/\s+/g, ''), 'needle', true);
      needle = isWild ? digits : bytes;
      this.hasWildcards ||= isWild;
    } else this.spansLines ||= spansLines(needle);
    if (needle.length > 0) this.raw.push(needle);
    else if (this.takesBlanks && needle === '') this.hasEmpty = true;
    else throw new Error('the needle is empty');
  }
}

function spansLines(needle: RawNeedle): needle is string {
  return typeof needle === 'string' && needle.includes('\n') && !needle.includes('\r');
}
