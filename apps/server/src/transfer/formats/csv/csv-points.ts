import { type Geometry, point } from '@metes/geometry';
import { type Problem, problem } from '../../../base/problem.ts';
import { ColumnSurvey } from '../../infer/column-survey.ts';
import { positionOf } from '../../infer/dataset.ts';
import { type DecimalMark, isMissingMark, readCoordinate, readNumber } from '../../infer/spellings.ts';
import { damaged } from '../../io/input.ts';
import { quoted, type Warnings } from '../../io/warnings.ts';
import type { CsvHeader } from './csv-header.ts';
import type { CsvRow } from './csv-rows.ts';

/** `565,125` and `565.125` are each either about 565 or 565 thousand. */
const TWO_READINGS = /^\s*[-+−]?[1-9]\d{0,2}[.,]\d{3}\s*$/;
/** By axis, as in "Longitude (W)", "Lat [°S]" and "Lon (degrees west)". */
const NEGATIVE_SIDES = ['w|west', 's|south'].map(
  (side) => new RegExp(`[([]\\s*(?:[°º]|dd|(?:decimal )?deg(?:rees?)?\\.?)?[\\s_,]*(?:${side})\\s*[)\\]]`, 'i'),
);

/** The coordinates' own proof comes first, then the option, then what the other columns agree on. */
function provenMark(rows: Iterable<CsvRow>, header: CsvHeader, given?: DecimalMark): DecimalMark | undefined {
  const columns = header.row.values.map((name) => new ColumnSurvey({ name, handTyped: true }));
  const axes = [header.x, header.y].flatMap((at) => columns[at ?? -1] ?? []);
  for (const { values } of rows) {
    for (const [at, column] of columns.entries()) column.see(values[at] || null);
    const proof = axes.find(({ spelling }) => spelling.decimal);
    if (proof) return proof.spelling.decimal;
  }
  const marks = new Set(columns.flatMap(({ spelling }) => spelling.decimal ?? []));
  return given ?? (marks.size === 1 ? [...marks][0] : undefined);
}

/** Makes points of the coordinate columns. `allRows` is gone through only if a value has two readings. */
export function pointReader(
  header: CsvHeader,
  allRows: () => Iterable<CsvRow>,
  given: DecimalMark | undefined,
  ask: (question: Problem) => void,
): (row: CsvRow, warnings: Warnings) => Geometry | null {
  const columns = [header.x, header.y, header.z].map((column = -1) => column);
  const names = columns.map((column) => header.row.values[column]);
  const isNegative = NEGATIVE_SIDES.map((side, axis) => header.isLonLat && side.test(names[axis]));
  let mark: DecimalMark | undefined;

  function markOf(text: string, axis: number, place: number, warnings: Warnings): DecimalMark {
    mark = provenMark(allRows(), header, given);
    if (mark) return mark;
    const hasSemicolons = header.delimiter === ';';
    const hasComma = text.includes(',');
    if (hasComma && !hasSemicolons) {
      const question = problem('decimal_required', { place, text: quoted(text), field: names[axis] });
      warnings.add('ambiguous_number', question.message);
      ask(question);
    }
    if (hasSemicolons && !hasComma) {
      warnings.add(
        'ambiguous_number',
        `Row ${place}: the point in the coordinate ${quoted(text)} is read as a decimal mark. If it parts thousands, give decimal=comma.`,
      );
    }
    mark = hasComma ? 'comma' : 'point';
    return mark;
  }

  function ordinate({ values, place }: CsvRow, axis: number, warnings: Warnings): number | undefined {
    const text = values[columns[axis]] ?? '';
    if (text === '' || isMissingMark(text)) return undefined;
    // Degrees have no thousands, and a height has three decimals more often than it has those.
    const isOpen = axis < 2 && !header.isLonLat && TWO_READINGS.test(text);
    const value = isOpen ? Number(readNumber(text, mark ?? markOf(text, axis, place, warnings))) : readCoordinate(text);
    if (value === undefined && axis < 2) {
      throw damaged(`Row ${place}: ${quoted(text)} in "${names[axis]}" is not a coordinate.`);
    }
    if (!value || !isNegative[axis] || /^\s*[-+−NSEW]|[NSEW]\s*$/i.test(text)) return value;
    warnings.add(
      'hemisphere_in_name',
      `Row ${place}: ${quoted(text)} in "${names[axis]}" is read as ${-value}, as the column's name says ${axis ? 'south' : 'west'}.`,
      { field: names[axis] },
    );
    return -value;
  }

  return (row, warnings) => {
    const [x, y, z] = columns.map((_, axis) => ordinate(row, axis, warnings));
    if (x === undefined || y === undefined) {
      warnings.add('no_geometry', `Row ${row.place} lacks a coordinate, so its feature has no geometry.`);
      return null;
    }
    return point(positionOf(z === undefined ? 'XY' : 'XYZ', x, y, z));
  };
}
