import { exactNumber } from '@metes/model';

export const MAX_NESTING = 64;

/** Members whose numbers are data. Elsewhere, as in coordinates, a number is a double. */
const EXACT_MEMBERS = new Set(['id', 'ids', 'default', 'value', 'values', 'properties']);
const LONGEST_MEMBER = Math.max(...[...EXACT_MEMBERS].map((name) => name.length));
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?([eE][+-]?\d+)?/y;
/** A double holds every literal this short. */
const SAFE_DIGITS = 15;
/** Each takes many times its bytes in memory. By default this is as many vertices as the largest body of real ones holds. */
const CONTAINERS_PER_ITEM = 8;

const [QUOTE, BACKSLASH, COLON, COMMA, MINUS, ZERO, NINE, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [
  ...'"\\:,-09[]{}',
].map((character) => character.charCodeAt(0));

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at !== -1; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(at - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

/**
 * One pass that puts quotes around numbers that JSON.parse would round. It also refuses what is nested too deeply, and
 * with a RangeError a list or a geometry of more than `maxItems`, which could fill the memory before any schema saw it.
 */
function quoteInexactNumbers(text: string, everywhere: boolean, maxNesting: number, maxItems = Infinity): string {
  const commas: number[] = [];
  let [coordinatesAt, positions, containers] = [-1, 0, 0];
  let [output, copied, depth, stringStart, stringEnd] = ['', 0, 0, 0, 0];
  /** The depth of the object whose current member is exact. */
  let exactAt = everywhere ? -1 : undefined;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      stringStart = at + 1;
      at = stringEnd = closingQuote(text, at);
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (++depth > maxNesting) throw new SyntaxError(`It is nested deeper than ${maxNesting} levels`);
      commas[depth] = 0;
      if (++containers > CONTAINERS_PER_ITEM * maxItems)
        throw new RangeError('The body has too many lists and objects');
      // Rings and parts are lists too, so a geometry within the limit can have more lists than vertices.
      if (coordinatesAt >= 0 && ++positions > 2 * maxItems) throw new RangeError('A geometry has too many vertices');
    } else if (code === COMMA || code === CLOSE_LIST || code === CLOSE_OBJECT) {
      if (code === COMMA && ++commas[depth] >= maxItems) throw new RangeError(`A list has over ${maxItems} items`);
      if (depth === coordinatesAt) [coordinatesAt, positions] = [-1, 0];
      if (depth === exactAt) exactAt = undefined;
      if (code !== COMMA) depth--;
    } else if (exactAt === undefined) {
      const couldBeExact = code === COLON && stringEnd - stringStart <= LONGEST_MEMBER;
      if (couldBeExact && EXACT_MEMBERS.has(text.slice(stringStart, stringEnd))) exactAt = depth;
      else if (code === COLON && text.startsWith('coordinates"', stringStart)) coordinatesAt = depth;
    } else if (code === MINUS || (code >= ZERO && code <= NINE)) {
      NUMBER.lastIndex = at;
      const [literal, exponent] = NUMBER.exec(text) ?? ['-'];
      if ((exponent || literal.length > SAFE_DIGITS) && typeof exactNumber(literal) !== 'number') {
        output += `${text.slice(copied, at)}"${literal}"`;
        copied = at + literal.length;
      }
      at += literal.length - 1;
    }
  }
  return copied === 0 ? text : output + text.slice(copied);
}

/** Parses a request. Ids, defaults and property values lose no digits: those that would come as strings. */
export function parseRequestJson(text: string, maxItems?: number): unknown {
  return JSON.parse(quoteInexactNumbers(text, false, MAX_NESTING, maxItems));
}

const storedTexts = new WeakMap<object, string>();

/** Parses the value of a JSON field, in which every number is data. */
export function parseStoredJson(text: string): unknown {
  const exact = quoteInexactNumbers(text, true, Number.POSITIVE_INFINITY);
  const value = JSON.parse(exact);
  if (exact !== text && typeof value === 'object') storedTexts.set(value, text);
  return value;
}

/** A value that was read and is written again, as by a revert, keeps its long numbers as numbers. */
export function formatStoredJson(value: unknown): string {
  return storedTexts.get(value as object) ?? JSON.stringify(value);
}
