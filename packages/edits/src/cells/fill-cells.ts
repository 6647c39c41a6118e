import type { Checked, Feature, Field, Layer, Value } from '@metes/model';
import {
  checkStoredValue,
  checkValue,
  equalValues,
  fieldValue,
  isAsShown,
  isDraftId,
  readTyped,
  typedText,
} from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { isRefusal, refuse } from '@metes/refusals';
import type { Proposal, ProposedChange } from '../proposal.ts';
import { formatCells } from './cell-text.ts';

type Row = Pick<Feature, 'id' | 'properties'>;

/** A rectangle of a table, as its user sees it. */
export interface Cells {
  readonly layer: Layer;
  readonly rows: readonly Row[];
  readonly fields: readonly Field[];
}

/** Gives the new value of the cell at a row and a column of the rectangle. */
type Filler = (field: Field, was: Value, row: number, column: number) => Checked | Refusal;

/** One edit for all of them, or else the first cell that is at fault. A cell that stays as it is cannot be. */
function fill(label: string, { layer, rows, fields }: Cells, filler: Filler): Proposal | Refusal {
  const changes: ProposedChange[] = [];
  const taken = new Set<string>();
  for (const [at, row] of rows.entries()) {
    const written: [Field, Value][] = [];
    for (const [column, field] of fields.entries()) {
      const was = fieldValue(row, field);
      const result = filler(field, was, at, column);
      const changed = isRefusal(result) || !equalValues(result.value, was);
      const key = field.unique && !isRefusal(result) && result.value !== null && JSON.stringify([column, result.value]);
      const fixed =
        changed && (field.readOnly || field.name === layer.keyName) && refuse('cells.fixed', { field: field.name });
      const fault = fixed || (key && taken.has(key) ? refuse('cells.twice', { field: field.name }) : result);
      if (isRefusal(fault)) {
        const place = isDraftId(row.id) ? 'a new feature' : `feature ${row.id}`;
        return refuse('cells.fault', { row: at + 1, place, cause: fault.reason });
      }
      if (key) taken.add(key);
      if (changed) written.push([field, fault.value]);
    }
    if (written.length === 0) continue;
    const properties = Object.fromEntries(written.map(([{ name }, value]) => [name, value]));
    const seen = Object.fromEntries(written.map(([field]) => [field.name, fieldValue(row, field)]));
    changes.push({ op: 'update', layer: layer.id, id: row.id, properties, seen });
  }
  return { label, changes };
}

export function clearCells(cells: Cells): Proposal | Refusal {
  return fill('Clear cells', cells, (field, was) => (was === null ? { value: null } : checkValue(field, null)));
}

/** The first row's values go into the others as they are, without a detour through text. */
export function fillDown(cells: Cells): Proposal | Refusal {
  return fill('Fill down', cells, (field, was) => {
    const value = fieldValue(cells.rows[0], field);
    return equalValues(value, was) || (field.references && value !== null) ? { value } : checkStoredValue(field, value);
  });
}

/** How many rows and columns a paste covers: the chosen range if the block fits it evenly, or else the block. */
export function pasteSize(
  block: readonly (readonly string[])[],
  [rows, columns]: readonly [number, number],
): [number, number] | Refusal {
  const height = block.length;
  const width = block[0].length;
  if (/^wkt_geom\b/.test(block[0][0]) && height > 1) return refuse('cells.features');
  const ragged = block.findIndex((row) => row.length !== width);
  if (ragged >= 0) return refuse('cells.ragged', { row: ragged + 1, count: block[ragged].length, width });
  return [rows % height === 0 ? rows : height, columns % width === 0 ? columns : width];
}

/** Each text is read as if it were typed. The block is repeated over the rectangle. */
export function pasteCells(cells: Cells, block: readonly (readonly string[])[]): Proposal | Refusal {
  return fill('Paste cells', cells, (field, was, row, column) => {
    const text = block[row % block.length][column % block[0].length];
    return isAsShown(field, was, text) ? { value: was } : readTyped(field, text);
  });
}

export function copyCells({ rows, fields }: Cells): string {
  const texts = rows.map((row) => fields.map((field) => typedText(field, fieldValue(row, field))));
  return formatCells(texts, (column) => !['integer', 'real'].includes(fields[column].type));
}
