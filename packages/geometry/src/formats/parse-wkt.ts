import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { Geometry, GeometryType, Layout, Position } from '../core/geometry.ts';
import { isGeometryType, parseTypeName } from '../core/type-name.ts';
import { assemble, checkChild, checkDepth, Malformed, notFinite, refusingMalformed } from './assemble.ts';
import { CHILD_TYPES, holdsPoints, type Tree } from './tree.ts';

const WORD = /[A-Za-z]+/y;
const NUMBER = /[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?(?![\w.+-])/y;
const NOT_FINITE = /[-+]?(?:nan|inf)/iy;
const UNKNOWN = /-?nan\b/iy;
const IMPLIED_LAYOUTS: readonly Layout[] = ['XY', 'XYZ', 'XYZM'];

class WktReader {
  layout: Layout | undefined;
  private at = 0;
  private readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  document(): Tree {
    const tree = this.named(1);
    if (this.peek() !== undefined) throw this.expected('the end');
    return tree;
  }

  private expected(what: string): Malformed {
    const found = this.at < this.text.length ? `"${this.text.slice(this.at, this.at + 20)}"` : 'the end';
    return new Malformed(refuse('malformed_geometry.wkt', { what, at: this.at + 1, found }));
  }

  private peek(): string | undefined {
    for (let code = this.text.charCodeAt(this.at); code === 32 || (code >= 9 && code <= 13); ) {
      code = this.text.charCodeAt(++this.at);
    }
    return this.text[this.at];
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private peekWord(): string {
    this.peek();
    WORD.lastIndex = this.at;
    return WORD.exec(this.text)?.[0].toUpperCase() ?? '';
  }

  private setLayout(layout: Layout | undefined): void {
    if (layout === undefined || (this.layout ?? layout) !== layout) {
      throw new Malformed(
        refuse('malformed_geometry.wkt_ordinates', { at: this.at + 1, layout: this.layout ?? 'XY, XYZ or XYZM' }),
      );
    }
    this.layout = layout;
  }

  private named(depth: number): Tree {
    checkDepth(depth);
    const word = this.peekWord();
    const name = isGeometryType(word) ? ({ type: word, layout: 'XY' } as const) : parseTypeName(word);
    if (isRefusal(name) || name.type === 'GEOMETRY') throw this.expected('a geometry type such as POINT');
    this.at += word.length;
    const suffix = this.peekWord();
    if (name.layout !== 'XY') this.setLayout(name.layout);
    else if (suffix === 'Z' || suffix === 'M' || suffix === 'ZM') {
      this.at += suffix.length;
      this.setLayout(`XY${suffix}`);
    }
    return this.body(name.type, depth);
  }

  private body(type: GeometryType, depth: number): Tree {
    if (!this.take('(')) {
      if (this.peekWord() !== 'EMPTY') throw this.expected('"(" or EMPTY');
      this.at += 'EMPTY'.length;
      return { type };
    }
    const points: Position[] = [];
    const children: Tree[] = [];
    if (holdsPoints(type)) {
      do points.push(this.position());
      while (this.take(','));
    } else {
      do children.push(this.child(type, depth));
      while (this.take(','));
    }
    if (!this.take(')')) throw this.expected('"," or ")"');
    return { type, points, children };
  }

  private child(parent: GeometryType, depth: number): Tree {
    const unnamed = CHILD_TYPES[parent]?.[0];
    if (unnamed && (this.peek() === '(' || this.peekWord() === 'EMPTY')) return this.body(unnamed, depth);
    if (parent === 'MULTIPOINT') return { type: 'POINT', points: [this.position()] };
    if (unnamed && !this.peekWord()) throw this.expected('"("');
    const child = this.named(depth + 1);
    checkChild(parent, child.type);
    return child;
  }

  private number(): number {
    this.peek();
    const from = this.at;
    NUMBER.lastIndex = from;
    if (!NUMBER.test(this.text)) {
      NOT_FINITE.lastIndex = from;
      throw NOT_FINITE.test(this.text) ? notFinite() : this.expected('a number');
    }
    this.at = NUMBER.lastIndex;
    const value = Number(this.text.slice(from, this.at));
    if (!Number.isFinite(value)) throw notFinite();
    return value;
  }

  private measure(): number {
    UNKNOWN.lastIndex = this.at;
    if (!UNKNOWN.test(this.text)) return this.number();
    this.at = UNKNOWN.lastIndex;
    return Number.NaN;
  }

  private position(): Position {
    const position: [number, number, ...number[]] = [this.number(), this.number()];
    for (let next = this.peek(); next && next !== ',' && next !== ')' && position.length < 5; next = this.peek()) {
      position.push(this.measure());
    }
    if (position.length !== this.layout?.length) this.setLayout(IMPLIED_LAYOUTS[position.length - 2]);
    return position;
  }
}

/** Reads ISO WKT in any case, and the spellings `POINTZ`, `POINTM` and `POINT (1 2 3)`. A Z or M may be NaN. */
export function parseWkt(text: string): Geometry | Refusal {
  return refusingMalformed(() => {
    const reader = new WktReader(text);
    const tree = reader.document();
    return assemble(tree, reader.layout ?? 'XY', false);
  });
}
