import { exactNumber } from './decimal.ts';

/*
 * A number in JSON may have more digits than a double holds, as 617700169958293503 has. On its way to the database it
 * is a string of its digits behind a mark, by which it is written as a number again. U+FDD1 is a noncharacter, which
 * Unicode keeps out of all text for such uses.
 */
const MARK = '\uFDD1';
const MARKED = /^\uFDD1-?(0|[1-9]\d*)(\.\d+)?$/;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/.source;
const TOKENS = new RegExp(`${STRING}|-?\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?`, 'g');

export function isLongNumber(value: unknown): value is string {
  return typeof value === 'string' && value[0] === MARK && MARKED.test(value);
}

/** The digits of a long number, and any other text as it is. */
export function unmarked(text: string): string {
  return isLongNumber(text) ? text.slice(1) : text;
}

/** `JSON.parse`, but no number is rounded. */
export function parseExactJson(text: string): unknown {
  const plain: unknown = JSON.parse(text);
  const marked = text.replace(TOKENS, (token) => {
    const exact = token[0] === '"' ? null : exactNumber(token);
    return typeof exact === 'string' ? `"${MARK}${exact}"` : token;
  });
  return marked === text ? plain : JSON.parse(marked);
}

/** JSON text with its long numbers as numbers again. */
export function withLongNumbers(json: string): string {
  if (!json.includes(MARK)) return json;
  return json.replace(new RegExp(`${STRING}:?`, 'g'), (token) =>
    token.endsWith('"') && isLongNumber(token.slice(1, -1)) ? token.slice(2, -1) : token,
  );
}
