import { isMissingMark, readCoordinate } from '../../infer/spellings.ts';
import type { Warnings } from '../../io/warnings.ts';
import type { CsvHeader } from './csv-header.ts';
import type { CsvRow } from './csv-rows.ts';

const TOTAL = /^(grand )?(totals?|sum|summe|gesamt|totaal|totale|合计|合計|итого):?$/i;
const UNIT = /^([-–%°]|[([][^\d)\]]{1,12}[23]?[)\]]|([kcm]?m|ft)[²³23]?|ha|deg)$/;

/** A first feature may lack its geometry too, so a row without one has to look like units. */
function holdsUnits({ values }: CsvRow, { x, wkt, quotesMarkText }: CsvHeader): boolean {
  if ((x ?? wkt) === undefined) return false;
  const unitOfX = values[x ?? -1] ?? '';
  const namesUnitOfX = unitOfX !== '' && !isMissingMark(unitOfX) && values.every((value) => !/\d/.test(value));
  return namesUnitOfX || (!quotesMarkText && values.every((value) => value === '' || UNIT.test(value)));
}

/** A last feature may well be called "Total", and then has a place of its own, which is not the sum of the others. */
function holdsTotals({ values }: CsvRow, { x, wkt, quotesMarkText }: CsvHeader, sumOfX: number): boolean {
  const label = values.findIndex(Boolean);
  if (quotesMarkText || !TOTAL.test(values[label] ?? '')) return false;
  if (wkt !== undefined) return label === wkt || !values[wkt];
  const own = readCoordinate(values[x ?? -1] ?? '');
  const decimals = String(own).split('.')[1]?.length ?? 0;
  return own === undefined || Math.abs(own - sumOfX) <= 10 ** -Math.min(decimals, 6);
}

/** The rows of data, without what stands above the header, the units under it and the totals at the end. */
export function* dataRows(rows: Iterable<CsvRow>, header: CsvHeader, warnings: Warnings): Generator<CsvRow> {
  const skip = ({ place }: CsvRow, what: string): void =>
    warnings.add('row_skipped', `Row ${place} is left out, as it ${what}.`);
  let held: CsvRow | undefined;
  let sumOfX = 0;
  for (const row of rows) {
    if (row.place === header.row.place || row.values[0].startsWith('```')) continue;
    if (row.place < header.row.place) skip(row, 'stands above the column names');
    else if (!held && holdsUnits(row, header)) skip(row, 'holds units');
    else {
      if (held && header.x !== undefined) sumOfX += readCoordinate(held.values[header.x] ?? '') ?? 0;
      if (held) yield held;
      held = row;
    }
  }
  if (held && holdsTotals(held, header, sumOfX)) skip(held, 'holds totals');
  else if (held) yield held;
}
