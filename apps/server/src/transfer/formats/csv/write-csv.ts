import { guardFormula } from '@metes/edits/clipboard/formula-guard';
import { formatWkt } from '@metes/geometry';
import type { Field } from '@metes/model';
import { type ExportedFeature, numberText, type Output, type Sink, startFile } from '../../io/sink.ts';

function text(value: string): string {
  return `"${guardFormula(value).replaceAll('"', '""')}"`;
}

function cell(value: ExportedFeature['values'][number], field: Field): string {
  if (value === null) return '';
  if (field.type === 'text' || field.type === 'json') return text(String(value));
  return field.type === 'integer' || field.type === 'real' ? numberText(value, field) : String(value);
}

/** Only text is quoted, so the import tells "007" and "" from a number and no value. The mark makes Excel read UTF-8. */
export function csvSink({ path, typeName, fields }: Output): Sink {
  // GDAL takes a file with one column for no CSV, so a lone geometry gets an empty one beside it.
  const end = typeName && fields.length === 0 ? ',' : '';
  const line = (geometry: string, cells: string[]): string =>
    `${(typeName ? [geometry, ...cells] : cells).join().concat(geometry && end) || '""'}\r\n`;
  const append = startFile(
    path,
    `\ufeff${line(
      'WKT',
      fields.map(({ name }) => text(name)),
    )}`,
  );
  const row = ({ geometry, values }: ExportedFeature): string =>
    line(
      geometry ? text(formatWkt(geometry)) : '',
      values.map((value, at) => cell(value, fields[at])),
    );
  return { write: (features) => append(features.map(row).join('')), finish(): void {} };
}
