import { randomUUID } from 'node:crypto';
import { exactNumber, type Value } from '@metes/model';

export const MAX_NESTING = 64;
/** PostgreSQL spells 1e100000 in full to every program that reads it, so this bounds what one value's exponents stand for. */
export const MAX_JSON_DIGITS = 1_000_000;

/** Members whose numbers are data. Elsewhere, as in coordinates, a number is a double. */
const EXACT_MEMBERS = new Set(['id', 'ids', 'default', 'value', 'values', 'properties']);
const LONGEST_MEMBER = Math.max(...[...EXACT_MEMBERS].map((name) => name.length));
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?([eE][+-]?\d+)?/y;
const COLON_AHEAD = /\s*:/y;
/** A double holds every literal this short. */
const SAFE_DIGITS = 15;
/** Each takes many times its bytes in memory. By default this is as many vertices as the largest body of real ones holds. */
const CONTAINERS_PER_ITEM = 8;

/** Tells a number in quotes from a string until the text is parsed. No sender can know it. */
const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}([^"]+)"`, 'g');

const QUOTE = '"'.charCodeAt(0);
const BACKSLASH = '\\'.charCodeAt(0);
const COLON = ':'.charCodeAt(0);
const COMMA = ','.charCodeAt(0);
const MINUS = '-'.charCodeAt(0);
const ZERO = '0'.charCodeAt(0);
const NINE = '9'.charCodeAt(0);
const OPEN_LIST = '['.charCodeAt(0);
const CLOSE_LIST = ']'.charCodeAt(0);
const OPEN_OBJECT = '{'.charCodeAt(0);
const CLOSE_OBJECT = '}'.charCodeAt(0);

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at !== -1; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(at - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

/** Quotes would make a member's name of a number that stands in its place. */
function isName(text: string, end: number): boolean {
  COLON_AHEAD.lastIndex = end;
  return COLON_AHEAD.test(text);
}

/**
 * One pass that puts quotes around numbers that JSON.parse would round. It also refuses what is nested too deeply, and
 * with a RangeError a list or a geometry of more than `maxItems`, which could fill the memory before any schema saw it.
 */
function quoteInexactNumbers(text: string, everywhere: boolean, maxNesting: number, maxItems = Infinity): string {
  const commas: number[] = [];
  let coordinatesAt = -1;
  let positions = 0;
  let containers = 0;
  let output = '';
  let copied = 0;
  let depth = 0;
  let stringStart = 0;
  let stringEnd = 0;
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
      if (depth === coordinatesAt) {
        coordinatesAt = -1;
        positions = 0;
      }
      if (depth === exactAt) exactAt = undefined;
      if (code !== COMMA) depth--;
    } else if (exactAt === undefined) {
      const couldBeExact = code === COLON && stringEnd - stringStart <= LONGEST_MEMBER;
      if (couldBeExact && EXACT_MEMBERS.has(text.slice(stringStart, stringEnd))) exactAt = depth;
      else if (code === COLON && text.startsWith('coordinates"', stringStart)) coordinatesAt = depth;
    } else if (code === MINUS || (code >= ZERO && code <= NINE)) {
      NUMBER.lastIndex = at;
      const [literal, exponent] = NUMBER.exec(text) ?? ['-'];
      if (
        (exponent || literal.length > SAFE_DIGITS) &&
        typeof exactNumber(literal) !== 'number' &&
        !isName(text, at + literal.length)
      ) {
        output += `${text.slice(copied, at)}"${MARK}${literal}"`;
        copied = at + literal.length;
      }
      at += literal.length - 1;
    }
  }
  return copied === 0 ? text : output + text.slice(copied);
}

type Holder = Record<string, unknown>;

/** For each list or object, the members that are strings of digits here and numbers in JSON. */
const longNumbers = new WeakMap<object, Set<string>>();

function noteLongNumber(holder: object, member: string): void {
  longNumbers.set(holder, (longNumbers.get(holder) ?? new Set<string>()).add(member));
}

function isHolder(value: unknown): value is Holder {
  return typeof value === 'object' && value !== null;
}

function unmark(holder: Holder): void {
  for (const member of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
    const value = holder[member];
    if (isHolder(value)) unmark(value);
    else if (typeof value === 'string' && value.startsWith(MARK)) {
      holder[member] = value.slice(MARK.length);
      noteLongNumber(holder, String(member));
    }
  }
}

function parseQuoted(text: string, quoted: string): unknown {
  if (quoted === text) return JSON.parse(text);
  const root: Holder = {};
  try {
    root.value = JSON.parse(quoted);
  } catch (error) {
    // The text as it was sent gives the true place of the fault.
    JSON.parse(text);
    throw error;
  }
  unmark(root);
  return root.value;
}

/** Parses a request. Ids, defaults and property values lose no digits: those that would come as strings. */
export function parseRequestJson(text: string, maxItems?: number): unknown {
  return parseQuoted(text, quoteInexactNumbers(text, false, MAX_NESTING, maxItems));
}

/** Parses the value of a JSON field, in which every number is data. */
export function parseStoredJson(text: string): unknown {
  return parseQuoted(text, quoteInexactNumbers(text, true, Number.POSITIVE_INFINITY));
}

/** Where `value` has the digits that `source` has as a number in the same place, it will be stored with that number. */
export function keepLongNumbers(source: Value | undefined, value: Value): void {
  if (!isHolder(source) || !isHolder(value)) return;
  for (const [member, own] of Object.entries(value)) {
    if (!Object.hasOwn(source, member)) continue;
    const other = (source as Holder)[member] as Value;
    if (own === other && longNumbers.get(source)?.has(member)) noteLongNumber(value, member);
    else keepLongNumbers(other, own);
  }
}

/** The long numbers of a value that one of the functions above made are numbers again. */
export function formatStoredJson(value: unknown): string {
  const text = JSON.stringify(value, function (this: object, member, own) {
    return longNumbers.get(this)?.has(member) ? MARK + own : own;
  });
  return text.replace(MARKED, '$1');
}

/** About how many digits the exponents of a value's long numbers stand for. */
export function digitsOfExponents(value: unknown): number {
  if (!isHolder(value)) return 0;
  let digits = 0;
  for (const member of longNumbers.get(value) ?? [])
    digits += Math.abs(Number(/e(.*)/i.exec(String(value[member]))?.[1] ?? 0));
  for (const own of Object.values(value)) digits += digitsOfExponents(own);
  return digits;
}
