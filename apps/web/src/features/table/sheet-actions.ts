import type { SelectionMode } from '@metes/editor';
import { parseCells } from '@metes/edits/cells/cell-text';
import type { Cells } from '@metes/edits/cells/fill-cells';
import { clearCells, copyCells, fillDown, pasteCells, pasteSize } from '@metes/edits/cells/fill-cells';
import type { Proposal } from '@metes/edits/proposal';
import type { Layer } from '@metes/model';
import { capabilityRefusal, counted, fieldValue, typedText } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { isRefusal, refuse } from '@metes/refusals';
import { copyText } from '../../ui/copy-text.ts';
import { notify, warnWhile } from '../../ui/toasts.tsx';
import type { Workspace } from '../../workspace/workspace.ts';
import { selectIds } from './matching.ts';
import type { CellRange, Sheet } from './sheet.ts';
import type { Row } from './table-rows.ts';
import { tableView } from './table-view.ts';

/* What the keys and the mouse do to the cells of a sheet. Each change of a range is one edit, or none at all. */

/** Selects the rows of the range. Where the table shows the selection, that would take its other rows away. */
export async function selectRange(workspace: Workspace, sheet: Sheet, mode: SelectionMode = 'replace'): Promise<void> {
  if (mode === 'replace' && tableView(workspace, sheet.layer.id).scope.value === 'selected') return;
  await workspace.editor.selection.load(() => selectRows(workspace, sheet, mode));
}

async function selectRows(workspace: Workspace, sheet: Sheet, mode: SelectionMode): Promise<void> {
  await sheet.findAnchor();
  const { range } = sheet;
  const rows = range && (await sheet.rows(range));
  // A later move has overtaken this one.
  if (
    !rows ||
    (mode === 'replace' && String([sheet.range?.top, sheet.range?.bottom]) !== String([range.top, range.bottom]))
  )
    return;
  await selectIds(
    workspace,
    sheet.layer.id,
    rows.map(({ id }) => id),
    mode,
  );
}

/** False if these rows cannot be changed now, which the user has then been told. */
function mayChange({ editor }: Workspace, { id, name }: Layer, rows: readonly Row[]): boolean {
  const { project, commands } = editor;
  const layer = project.layer(id) as Layer;
  const form = commands.waitingFor.value;
  const ids = rows.map((row) => row.id);
  const refusal = form
    ? refuse('unfinished.form', { form })
    : capabilityRefusal(project.access.value, layer, 'updateAttributes', ids);
  const edit = (): void => {
    project.setEditing([id], true);
    document.querySelector<HTMLElement>('.grid')?.focus({ preventScroll: true });
  };
  if (refusal) notify(refusal.reason, 'warning');
  else if (!project.isEditing(id)) {
    warnWhile(() => !project.isEditing(id), `Toggle editing on "${name}" first.`, {
      label: 'Start editing',
      run: edit,
    });
  }
  return !refusal && project.isEditing(id);
}

/** Puts an input into the cell at the cursor. False if it cannot be typed in. */
export function openCell(workspace: Workspace, sheet: Sheet): boolean {
  const { cursor, layer } = sheet;
  const row = cursor && sheet.rowAt(cursor.line);
  if (!row || !mayChange(workspace, layer, [row])) return false;
  const field = sheet.columns[cursor.column];
  if (field.readOnly) {
    notify(refuse('cells.fixed', { field: field.name }).reason, 'warning');
    return false;
  }
  const { typing } = workspace.editor;
  const place = { layer: layer.id, id: row.id, field: field.name };
  const value = fieldValue(row, field);
  if (!typing.get(place)) typing.type(place, typedText(field, value), value);
  sheet.editing.value = place;
  return true;
}

async function cellsIn(sheet: Sheet, range: CellRange): Promise<Cells> {
  return {
    layer: sheet.layer,
    rows: await sheet.rows(range),
    fields: sheet.columns.slice(range.left, range.right + 1),
  };
}

/** False if nothing was changed because it was refused. */
async function change(
  workspace: Workspace,
  sheet: Sheet,
  range: CellRange,
  propose: (cells: Cells) => Proposal | Refusal,
): Promise<boolean> {
  const { editor, loaders } = workspace;
  const cells = await cellsIn(sheet, range);
  if (!mayChange(workspace, sheet.layer, cells.rows)) return false;
  const proposal = propose(cells);
  if (!isRefusal(proposal)) await loaders.of(sheet.layer.id).ensureIds(proposal.changes.flatMap(({ id }) => id ?? []));
  if (!(await editor.edits.apply(() => proposal))) return false;
  const ids = new Set(cells.rows.map(({ id }) => id));
  for (const typed of editor.typing.all.peek()) {
    const isInside =
      typed.layer === sheet.layer.id && ids.has(typed.id) && cells.fields.some(({ name }) => name === typed.field);
    if (isInside) editor.typing.drop(typed);
  }
  return true;
}

export async function clearRange(workspace: Workspace, sheet: Sheet, range: CellRange): Promise<void> {
  await change(workspace, sheet, range, clearCells);
}

export async function copyRange(_: Workspace, sheet: Sheet, range: CellRange): Promise<void> {
  const cells = await cellsIn(sheet, range);
  await copyText(copyCells(cells));
  notify(`Copied ${counted(cells.rows.length * cells.fields.length, 'cell')}.`);
}

export async function cutRange(workspace: Workspace, sheet: Sheet, range: CellRange): Promise<void> {
  await copyRange(workspace, sheet, range);
  await clearRange(workspace, sheet, range);
}

/** A range of one row is filled from the row above it. */
export async function fillRange(workspace: Workspace, sheet: Sheet, range: CellRange): Promise<void> {
  const top = range.top === range.bottom ? Math.max(0, range.top - 1) : range.top;
  await change(workspace, sheet, { ...range, top }, fillDown);
}

export async function pasteIntoRange(
  workspace: Workspace,
  sheet: Sheet,
  { top, bottom, left, right }: CellRange,
  text: string,
): Promise<void> {
  const block = parseCells(text);
  const size = pasteSize(block, [bottom - top + 1, right - left + 1]);
  if (isRefusal(size)) return notify(size.reason, 'warning');
  const room = [sheet.count - top, sheet.columns.length - left];
  const over = size.findIndex((count, axis) => count > room[axis]);
  if (over >= 0) {
    return notify(
      refuse('cells.overflow', { count: size[over], lines: ['rows', 'columns'][over], room: room[over] }).reason,
      'warning',
    );
  }
  const range = { top, left, bottom: top + size[0] - 1, right: left + size[1] - 1 };
  const before = sheet.cursor;
  const pasted = await change(workspace, sheet, range, (cells) => pasteCells(cells, block));
  if (!pasted || sheet.cursor?.id !== before?.id || sheet.cursor?.column !== before?.column) return;
  sheet.choose(range);
  await selectRange(workspace, sheet);
}
