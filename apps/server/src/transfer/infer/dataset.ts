import type { Geometry, Layout, Position, TypeName } from '@metes/geometry';
import type { FieldType } from '@metes/model';
import { MAX_FIELDS } from '../../base/limits.ts';
import { type Problem, problem } from '../../base/problem.ts';
import { damaged } from '../io/input.ts';
import type { Warnings } from '../io/warnings.ts';

/** Text whose kind the file marks, so that it needs no guessing and loses no digit. */
interface Literal {
  readonly kind: 'number' | 'json' | 'text';
  readonly text: string;
}

export type Cell = null | undefined | boolean | number | string | Literal;

export interface Column {
  readonly name: string;
  /** Without it the values decide. */
  readonly type?: FieldType;
  /** Its strings were typed by people, and may be numbers or truth values as well as dates. */
  readonly handTyped?: boolean;
  /** It holds the features' ids, which become the layer's keys if they are rising whole numbers. */
  readonly isKey?: boolean;
  /** It is left out if all features have the same value. */
  readonly onlyIfVaried?: boolean;
}

export interface SourceFeature {
  /** As `Dataset.unit` counts. */
  readonly place: number;
  readonly geometry: Geometry | null;
  /** Why its geometry could not be read. */
  readonly fault?: Problem;
  /** By column. */
  readonly cells: readonly Cell[];
}

export interface SourceCrs {
  readonly code?: string;
  readonly wkt?: string;
  /** The file does not state it, so it holds only if the coordinates are degrees. */
  readonly implied?: boolean;
}

export const IMPLIED_WGS84: SourceCrs = { code: 'EPSG:4326', implied: true };

/** One layer of a file. A format that has no header fills in `columns` and `crs` as it is first read. */
export interface Dataset {
  name: string;
  readonly format: string;
  readonly unit: 'Row' | 'Feature' | 'Line';
  readonly columns: readonly Column[];
  crs?: SourceCrs;
  readonly encoding?: string;
  readonly declaredType?: TypeName;
  /** Writers of the format give flat shapes a Z of 0. */
  readonly zeroIsFlat?: boolean;
  /** It has no type for JSON, so a text that goes into a JSON field is that value's spelling. */
  readonly spellsJson?: boolean;
  /** Semicolons part the values, as they do where the decimal mark is a comma. */
  readonly hasSemicolons?: boolean;
  /** What the first reading found that only the user can settle. It stops an import, but not its preview. */
  question?: Problem;
  /** Spares the first reading, if every column has a type. */
  summarize?(): { count: number; types: TypeName[] };
  read(warnings: Warnings): Iterable<SourceFeature>;
}

/** The columns of a format in which each feature names its own. */
export class ColumnList {
  readonly columns: Column[] = [];
  readonly #places = new Map<string, number>();

  placeOf(column: Column, key: string = column.name): number {
    const place = this.#places.get(key) ?? this.columns.push(column) - 1;
    if (place > MAX_FIELDS) throw tooManyFields();
    this.#places.set(key, place);
    return place;
  }
}

export function tooManyFields(): Problem {
  return problem('too_large.fields', { limit: MAX_FIELDS });
}

/** A Z or M that is missing is unknown. */
export function positionOf(layout: Layout, x: number, y: number, z = Number.NaN, m = Number.NaN): Position {
  if (!Number.isFinite(x) || !Number.isFinite(y)) throw damaged('A coordinate is not a finite number.');
  if (layout === 'XY') return [x, y];
  const height = Number.isFinite(z) ? z : Number.NaN;
  const measure = Number.isFinite(m) ? m : Number.NaN;
  return layout === 'XYZM' ? [x, y, height, measure] : [x, y, layout === 'XYZ' ? height : measure];
}

export function textOf(cell: NonNullable<Cell>): string {
  return typeof cell === 'object' ? cell.text : String(cell);
}

/** The shortest decimal that is this value as a 32-bit float. */
export function shortestFloat(value: number): number {
  const candidates = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return candidates.find((candidate) => Math.fround(candidate) === value) ?? value;
}
