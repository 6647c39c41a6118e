import { areLonLat, bareName, findCoordinateColumns } from '@metes/edits/clipboard/coordinate-columns';
import { problem } from '../../../base/problem.ts';
import { readCoordinate } from '../../infer/spellings.ts';
import { damaged, type ReadOptions } from '../../io/input.ts';
import { quoted } from '../../io/warnings.ts';
import type { CsvRow } from './csv-rows.ts';

interface GeometryColumns {
  readonly wkt?: number;
  readonly x?: number;
  readonly y?: number;
  readonly z?: number;
  readonly isLonLat?: boolean;
}

export interface CsvHeader extends GeometryColumns {
  readonly delimiter: string;
  readonly row: CsvRow;
  /** The writer quotes all text and nothing else, as Metes and R do. */
  readonly quotesMarkText: boolean;
}

const DELIMITERS = ['\t', ';', ',', '|'];
const WKT_NAME = /^(wkt|wktgeom|wktgeometry|geomwkt|geom|geometry|thegeom|geometrie|shape)$/;
const WKT_VALUE =
  /^(SRID=\d+;\s*)?(MULTI)?(POINT|LINESTRING|POLYGON|CURVE|SURFACE|CIRCULAR|COMPOUND|GEOMETRY|POLYHEDRAL|(TIN|TRIANGLE)(?=[\sZM]*\(\())[A-Z\s]{0,20}(\(|EMPTY)/i;
export const HEX_WKB = /^0[01][0-9a-f]{16,}$/i;
const POINT_FILE_NAMES: Record<string, string> = {
  P: 'Point',
  N: 'Northing',
  E: 'Easting',
  Z: 'Elevation',
  D: 'Description',
};

/** Beside grid coordinates an elevation is the third of them, as surveyors list their points. */
function withElevation(columns: GeometryColumns | undefined, names: readonly string[]): GeometryColumns | undefined {
  if (!columns || columns.isLonLat || columns.z !== undefined) return columns;
  const z = names.findIndex((name) => /^elev(ation)?$/.test(name));
  return z < 0 ? columns : { ...columns, z };
}

function geometryColumns(
  { values }: CsvRow,
  below: readonly CsvRow[],
  options: ReadOptions,
): GeometryColumns | undefined {
  const names = values.map(bareName);
  if (options.x !== undefined || options.y !== undefined) {
    const x = values.findIndex((name) => name.toLowerCase() === options.x?.toLowerCase());
    const y = values.findIndex((name) => name.toLowerCase() === options.y?.toLowerCase());
    return x < 0 || y < 0 ? undefined : { x, y, isLonLat: areLonLat(values[x], values[y]) };
  }
  const shapes = names.map((name, at): number => {
    const filled = below.map((row) => row.values[at]).filter(Boolean);
    if (!WKT_NAME.test(name)) return filled.length > 0 && filled.every((value) => WKT_VALUE.test(value)) ? 1 : 0;
    if (filled.some((value) => WKT_VALUE.test(value) || HEX_WKB.test(value))) return 2;
    return name !== 'wkt' ? 0 : filled.length === 0 ? 2 : 1;
  });
  const best = shapes.indexOf(Math.max(...shapes));
  if (shapes[best] === 2) return { wkt: best };
  return withElevation(findCoordinateColumns(values), names) ?? (shapes[best] === 1 ? { wkt: best } : undefined);
}

const filledCount = ({ values }: CsvRow): number => values.filter(Boolean).length;

/** The header is the first row that names coordinates, or else the first that is about as full as the rows below. */
function candidate(
  delimiter: string,
  rows: CsvRow[],
  options: ReadOptions,
): (CsvHeader & { score: number }) | undefined {
  const usable = rows.filter(({ values }) => !/^(```|sep=.?$|# )/i.test(values[0]));
  const fullest = Math.max(0, ...usable.map(filledCount));
  const isHeader = (row: CsvRow, at: number): boolean => {
    const next = usable[at + 1];
    const hasGaps = row.values.slice(1, fullest).includes('');
    const isGroupRow =
      hasGaps && next && filledCount(next) === fullest && next.values.every((value) => !/^[-+]?\d/.test(value));
    return filledCount(row) > fullest / 2 && !isGroupRow;
  };
  const columnsOf = (at: number): GeometryColumns | undefined =>
    geometryColumns(usable[at], usable.slice(at + 1), options);
  const named = usable.findIndex(
    (row, at) => row.values.length > fullest / 2 && columnsOf(at) && !row.values.some((value) => WKT_VALUE.test(value)),
  );
  const at = named >= 0 ? named : usable.findIndex(isHeader);
  if (at < 0) return undefined;
  const [row, ...below] = usable.slice(at);
  const fitting = below.filter(({ values }) => values.length === row.values.length).length;
  const quotesNames = row.values.some((name, column) => row.isQuoted[column] && /^\p{L}[^,;\t|"\r\n]*$/u.test(name));
  const quotesMarkText =
    quotesNames && [row, ...below].some(({ isQuoted }) => isQuoted.slice(0, row.values.length).includes(false));
  const hasStrayQuotes = row.values.some((name) => name.includes('"'));
  const score =
    (named >= 0 ? 4 : 0) +
    (row.values.length > 1 && !hasStrayQuotes ? 1 : 0) +
    (fitting + 1) / (below.length + 1) -
    at / 100 +
    row.values.length / 10_000;
  return { delimiter, row, quotesMarkText, score, ...columnsOf(at) };
}

/** The names that a survey point file goes without, from an order like PNEZD. They stand before its first row. */
function pointFileHeader(sample: (delimiter: string) => CsvRow[], order: string): CsvHeader {
  const letters = [...order.toUpperCase()];
  const values = letters.map((letter) => POINT_FILE_NAMES[letter]);
  const x = letters.indexOf('E');
  const y = letters.indexOf('N');
  const z = letters.includes('Z') ? letters.indexOf('Z') : undefined;
  const isPoint = (row: CsvRow): boolean => [x, y].every((at) => readCoordinate(row.values[at] ?? '') !== undefined);
  for (const delimiter of DELIMITERS) {
    const first = sample(delimiter).find(isPoint);
    if (!first) continue;
    // Half a row up, so that a title above the points is reported like any other.
    return { delimiter, row: { values, isQuoted: [], place: first.place - 0.5 }, quotesMarkText: false, x, y, z };
  }
  throw damaged(`No row has coordinates in the order ${order}, parted by commas, semicolons or tabs.`);
}

/** `sample` gives the first rows as a delimiter would part them. */
export function findHeader(sample: (delimiter: string) => CsvRow[], options: ReadOptions): CsvHeader {
  if (options.columns) return pointFileHeader(sample, options.columns);
  const candidates = DELIMITERS.flatMap((delimiter) => candidate(delimiter, sample(delimiter), options) ?? []);
  const single =
    candidates.every(({ row }) => row.values.length === 1) && candidates.find(({ delimiter }) => delimiter === '\t');
  const header = single || candidates.sort((a, b) => b.score - a.score)[0];
  if (!header) throw damaged('The file has no table in it, or a quote in its first row is never closed.');
  if ((options.x ?? options.y) !== undefined && header.x === undefined) {
    throw problem('unknown_column.coordinates', { x: quoted(options.x ?? ''), y: quoted(options.y ?? '') });
  }
  const { values, place } = header.row;
  if (
    values.some((value) => WKT_VALUE.test(value)) ||
    values.filter((value) => /^-?\d+[.,]\d+$/.test(value)).length > 1
  ) {
    throw damaged(
      `Row ${place} holds values where the column names should be. Add a row of names above it, or give the order of a survey point file, like columns=PNEZD.`,
    );
  }
  return header;
}
