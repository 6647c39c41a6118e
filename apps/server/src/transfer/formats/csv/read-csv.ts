import { unguardFormula } from '@metes/edits/clipboard/formula-guard';
import { type Geometry, parseWkb, parseWkt } from '@metes/geometry';
import { Problem, problem } from '../../../base/problem.ts';
import { assertVertexCount, isPlainlyTooLong } from '../../../base/vertex-limit.ts';
import { shapeOrFault } from '../../infer/bad-shapes.ts';
import { type Cell, type Dataset, IMPLIED_WGS84, type SourceFeature } from '../../infer/dataset.ts';
import { crsBeside } from '../../infer/prj.ts';
import { isMissingMark } from '../../infer/spellings.ts';
import { accepted, damaged, type Input } from '../../io/input.ts';
import { encodingOf, textChunks } from '../../io/text.ts';
import { quoted, Warnings } from '../../io/warnings.ts';
import { dataRows } from './csv-data-rows.ts';
import { findHeader, HEX_WKB } from './csv-header.ts';
import { pointReader } from './csv-points.ts';
import { type CsvRow, csvRows } from './csv-rows.ts';

const SAMPLE_ROWS = 50;
const EWKB_SRID = 0x20;

/** Surfaces are read as the polygons that they are made of, as in the binary formats. */
function asPolygons(wkt: string): string {
  return wkt.replace(/^(TIN|POLYHEDRALSURFACE)/i, 'MULTIPOLYGON').replace(/^TRIANGLE/i, 'POLYGON');
}

function readShape({ values, place }: CsvRow, column: number, dataset: Dataset, { limits }: Input): Geometry | null {
  const text = values[column]?.trim() ?? '';
  if (text === '' || isMissingMark(text)) return null;
  const bytes = HEX_WKB.test(text) ? Buffer.from(text, 'hex') : undefined;
  const [prefix = '', written] = /^SRID=(\d{1,9});/i.exec(text) ?? [];
  const srid = Number(bytes?.[0] === 1 && bytes[4] & EWKB_SRID ? bytes.readUInt32LE(5) : (written ?? 0));
  if (srid > 0) {
    dataset.crs ??= { code: `EPSG:${srid}` };
    if (dataset.crs.code && dataset.crs.code !== `EPSG:${srid}`) {
      throw problem('mixed_crs.file', { place, srid, crs: dataset.crs.code });
    }
  }
  if (isPlainlyTooLong(text, limits)) assertVertexCount(Infinity, limits);
  return accepted(bytes ? parseWkb(bytes) : parseWkt(asPolygons(text.slice(prefix.length))), `Row ${place}`);
}

export function openCsv(input: Input): Dataset {
  const encoding = encodingOf(input);
  const rowsOf = (delimiter: string, warnings: Warnings): Generator<CsvRow> =>
    csvRows(textChunks(input.path, encoding, warnings), delimiter, input.limits);
  const header = findHeader((delimiter) => {
    const rows: CsvRow[] = [];
    try {
      for (const row of rowsOf(delimiter, input.warnings)) if (rows.push(row) === SAMPLE_ROWS) break;
    } catch (error) {
      // With the right delimiter it comes up again as the rows are read.
      if (!(error instanceof Problem) || error.document.status !== 400) throw error;
    }
    return rows;
  }, input.options);
  const { wkt, x, quotesMarkText } = header;
  const kept = [...header.row.values.keys()].filter((column) => column !== wkt);
  const cellOf = ({ values, isQuoted }: CsvRow, column: number): Cell => {
    const text = unguardFormula(values[column] ?? '');
    return quotesMarkText && isQuoted[column] ? { kind: 'text', text } : text || null;
  };
  const rowsOfData = (warnings: Warnings): Generator<CsvRow> =>
    dataRows(rowsOf(header.delimiter, warnings), header, warnings);
  const readPoint = pointReader(
    header,
    () => rowsOfData(new Warnings()),
    input.options.decimal,
    (question) => {
      dataset.question = question;
    },
  );
  const dataset: Dataset = {
    name: input.name,
    format: 'CSV',
    unit: 'Row',
    columns: kept.map((column) => ({ name: unguardFormula(header.row.values[column]), handTyped: true })),
    crs: crsBeside(input) ?? (header.isLonLat ? IMPLIED_WGS84 : undefined),
    encoding,
    declaredType: (x ?? wkt) === undefined ? undefined : { type: x === undefined ? 'GEOMETRY' : 'POINT', layout: 'XY' },
    hasSemicolons: header.delimiter === ';',
    *read(warnings): Generator<SourceFeature> {
      const width = header.row.values.length;
      for (const row of rowsOfData(warnings)) {
        if (row.values.length > width && row.values.slice(width).some(Boolean)) {
          const sign = quoted(header.delimiter);
          throw damaged(
            `Row ${row.place} has ${row.values.length} values, but there are ${width} column names. Put quotes around values with a ${sign}.`,
          );
        }
        const shape =
          wkt === undefined
            ? { geometry: x === undefined ? null : readPoint(row, warnings) }
            : shapeOrFault(`Row ${row.place}`, warnings, () => readShape(row, wkt, dataset, input));
        yield { place: row.place, ...shape, cells: kept.map((column) => cellOf(row, column)) };
      }
    },
  };
  if (!dataset.declaredType)
    input.warnings.add(
      'no_geometry',
      'No column holds WKT or is named like a coordinate, so this is a plain table. Name the columns (x and y) to make points.',
    );
  return dataset;
}
