import { focusMap } from '../../kit/focus-map.ts';
import { modifiersOf, nameOfKey } from '../../kit/keyboard.ts';
import { docked } from '../../ui/dialog.tsx';
import { notifyFailure } from '../../ui/toasts.tsx';
import type { Workspace } from '../../workspace/workspace.ts';
import { widen } from './column-widths.ts';
import type { CellRange, Place, Sheet } from './sheet.ts';
import { clearRange, copyRange, cutRange, fillRange, openCell, selectRange } from './sheet-actions.ts';

const RANGE_ACTIONS: Record<string, (workspace: Workspace, sheet: Sheet, range: CellRange) => Promise<void>> = {
  Backspace: clearRange,
  Delete: clearRange,
  'Ctrl+C': copyRange,
  'Ctrl+X': cutRange,
  'Ctrl+D': fillRange,
};

/** Tab goes on in the next row. Null at the ends of the table, where it leaves it. */
function tabbed({ count, columns }: Sheet, { line, column }: Place, step: number): [number, number] | null {
  const at = line * columns.length + column + step;
  return at < 0 || at >= count * columns.length ? null : [Math.floor(at / columns.length), at % columns.length];
}

/** The line and the column that a key leads to; null if it is no such key. */
function destination(sheet: Sheet, event: KeyboardEvent, pageRows: number): readonly [number, number] | null {
  const { ctrl, alt, shift } = modifiersOf(event);
  const { line, column } = sheet.origin ?? { line: -1, column: 0 };
  const step = ctrl ? Infinity : 1;
  if (alt) return null;
  if (event.key === 'Tab') return sheet.origin && !ctrl ? tabbed(sheet, sheet.origin, shift ? -1 : 1) : null;
  const moves: Record<string, readonly [number, number] | undefined> = {
    ArrowDown: [line + step, column],
    ArrowUp: [line - step, column],
    ArrowRight: [line, column + step],
    ArrowLeft: [line, column - step],
    PageDown: [line + pageRows, column],
    PageUp: [line - pageRows, column],
    Home: [0, column],
    End: [Infinity, column],
  };
  return moves[event.key] ?? null;
}

/** The selection follows the cursor from row to row. */
export function moveCursor(
  workspace: Workspace,
  sheet: Sheet,
  [line, column]: readonly [number, number],
  extend = false,
): void {
  const before = sheet.range;
  sheet.moveTo(line, column, extend);
  const { range } = sheet;
  if (before?.top !== range?.top || before?.bottom !== range?.bottom)
    selectRange(workspace, sheet).catch(notifyFailure);
}

/** From a cell that was finished with Enter or Tab. */
export function moveOn(workspace: Workspace, sheet: Sheet, { key, shiftKey }: KeyboardEvent): void {
  const from = sheet.origin;
  const step = shiftKey ? -1 : 1;
  const to = from && (key === 'Tab' ? tabbed(sheet, from, step) : ([from.line + step, from.column] as const));
  if (to) moveCursor(workspace, sheet, to);
}

/** A key that the grid takes has its default prevented or goes no further. Any other goes on to the editor. */
export function pressInSheet(workspace: Workspace, sheet: Sheet, event: KeyboardEvent, pageRows: number): void {
  const name = nameOfKey(event);
  const { ctrl, alt, shift } = modifiersOf(event);
  const to = sheet.count > 0 && destination(sheet, event, pageRows);
  const { range, cursor } = sheet;
  // AltGr counts as Ctrl and Alt together.
  const types = ([...event.key].length === 1 && (!ctrl || alt)) || event.key === 'Dead' || event.key === 'Process';
  if (to) moveCursor(workspace, sheet, to, shift && event.key !== 'Tab');
  else if (name === 'Escape' && !docked.peek()) focusMap();
  else if (name === 'Enter' || name === 'F2' || name === 'Space') {
    if (!event.repeat) openCell(workspace, sheet);
  } else if (name === 'Ctrl+A') {
    sheet.choose({ top: 0, left: 0, bottom: Infinity, right: Infinity });
    workspace.editor.commands.run('select-shown');
  } else if (Object.hasOwn(RANGE_ACTIONS, name)) {
    if (range && !event.repeat) RANGE_ACTIONS[name](workspace, sheet, range).catch(notifyFailure);
  } else if (cursor && /^Alt\+Shift\+Arrow(Left|Right)$/.test(name)) {
    widen(workspace, sheet.layer, sheet.columns[cursor.column], name.endsWith('Right') ? 20 : -20);
  } else if (types) {
    // The input has the focus, with its text selected, by the time that the browser types the character.
    event.stopPropagation();
    if (openCell(workspace, sheet)) return;
  } else return;
  event.preventDefault();
}
