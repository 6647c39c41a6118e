import { MAX_NESTING } from '../../base/exact-json.ts';
import type { Limits } from '../../base/limits.ts';
import { assertVertexCount } from '../../base/vertex-limit.ts';
import { assertFeatureSize, damaged } from './input.ts';
import { quoted } from './warnings.ts';

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, SPACE] = [...'"\\,[]{} '].map(
  (sign) => sign.charCodeAt(0),
);

/** Walks JSON of any length, holding only the value at hand. A comma after the last item is let pass. */
export class JsonCursor {
  readonly #chunks: Iterator<string>;
  readonly #limits: Limits;
  #text = '';
  #at = 0;
  #linesBefore = 0;
  #depth = 0;

  constructor(chunks: Iterator<string>, limits: Limits) {
    this.#chunks = chunks;
    this.#limits = limits;
  }

  fault(cause: string): Error {
    return damaged(
      `The file is not valid JSON at line ${this.#linesBefore + this.#linesUpTo(this.#at) + 1}: ${cause}.`,
    );
  }

  #linesUpTo(end: number): number {
    let lines = 0;
    for (let at = this.#text.indexOf('\n'); at !== -1 && at < end; at = this.#text.indexOf('\n', at + 1)) lines++;
    return lines;
  }

  #advance(): boolean {
    const { done, value } = this.#chunks.next();
    if (done) return false;
    this.#linesBefore += this.#linesUpTo(this.#text.length);
    this.#text = value;
    this.#at = 0;
    return true;
  }

  /** The next sign after white space and the separators of a sequence; empty at the end. */
  peek(): string {
    do {
      while (this.#text.charCodeAt(this.#at) <= SPACE) this.#at++;
    } while (this.#at >= this.#text.length && this.#advance());
    return this.#text.charAt(this.#at);
  }

  unexpected(wanted: string): Error {
    const found = this.peek() && this.#text.slice(this.#at, this.#at + 20).split(/[\r\n]/)[0];
    return this.fault(found ? `${quoted(found)} stands where ${wanted} should be` : 'it is cut short');
  }

  skip(sign: string): boolean {
    if (this.peek() !== sign) return false;
    this.#at++;
    return true;
  }

  #tooDeep(): Error {
    return damaged(`The JSON is nested deeper than ${MAX_NESTING} levels.`);
  }

  /** Stops before each item of a list or member of an object, which the caller has to take. */
  *items(open = '[', close = ']'): Generator<void> {
    if (!this.skip(open)) throw this.unexpected(`"${open}"`);
    if (++this.#depth > MAX_NESTING) throw this.#tooDeep();
    while (!this.skip(close)) {
      yield;
      if (!this.skip(',') && this.peek() !== close) throw this.unexpected(`"," or "${close}"`);
    }
    this.#depth--;
  }

  /** Gives each name, and the caller has to take its value. */
  *members(): Generator<string> {
    for (const _ of this.items('{', '}')) {
      if (this.peek() !== '"') throw this.unexpected('a name in quotes');
      const name = this.parse(this.raw()) as string;
      if (!this.skip(':')) throw this.unexpected('":"');
      yield name;
    }
  }

  parse(raw: string): unknown {
    try {
      return JSON.parse(raw);
    } catch (error) {
      throw this.fault((error as Error).message.replace(/ in JSON at.*| is not valid JSON/s, ''));
    }
  }

  /** The next value as it is written, not yet checked. */
  raw(): string {
    if (',]}'.includes(this.peek())) throw this.unexpected('a value');
    let taken = '';
    let depth = 0;
    let lists = 0;
    let inString = false;
    let escaped = false;
    do {
      const text = this.#text;
      const start = this.#at;
      for (let at = start; at < text.length; at++) {
        const code = text.charCodeAt(at);
        let end = -1;
        if (escaped) escaped = false;
        else if (code === QUOTE) {
          inString = !inString;
          if (!inString && depth === 0) end = at + 1;
        } else if (inString) escaped = code === BACKSLASH;
        else if (code === OPEN_LIST || code === OPEN_OBJECT) {
          lists++;
          if (++depth + this.#depth > MAX_NESTING) throw this.#tooDeep();
        } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
          if (--depth <= 0) end = at + 1 + depth;
        } else if (depth === 0 && (code === COMMA || code <= SPACE)) end = at;
        if (end === -1) continue;
        this.#at = end;
        return taken + text.slice(start, end);
      }
      taken += text.slice(start);
      this.#at = text.length;
      assertFeatureSize(taken.length, this.#limits);
      // A vertex is a list, and so is every ring and part.
      assertVertexCount(lists / 2, this.#limits);
    } while (this.#advance());
    throw this.fault('it is cut short');
  }
}
