import type { Field } from '@metes/model';
import { fieldValue, isDraftId } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { modifiersOf } from '../../kit/keyboard.ts';
import { shownValue } from '../../kit/value-input.tsx';
import { notify, notifyFailure } from '../../ui/toasts.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { CellEditor } from './cell-editor.tsx';
import { widthOf } from './column-widths.ts';
import { GridHeaders } from './grid-headers.tsx';
import type { Sheet } from './sheet.ts';
import { openCell, pasteIntoRange, selectRange } from './sheet-actions.ts';
import { moveCursor, pressInSheet } from './sheet-keys.ts';
import { useRowWindow } from './use-window.ts';

function GridRow({ sheet, line }: { sheet: Sheet; line: number }): VNode {
  const workspace = useWorkspace();
  const { features, selection, typing, commands } = workspace.editor;
  const { layer, columns, cursor, range } = sheet;
  const row = sheet.rowAt(line);
  const draft = row && features.session().fold.draftOf({ layer: layer.id, id: row.id });
  // By its row's key, since a teammate's commit may move the row while it is being typed in.
  const editing = row && sheet.editing.value?.id === row.id ? sheet.editing.value : null;
  const isRanged =
    range && (range.top < range.bottom || range.left < range.right) && line >= range.top && line <= range.bottom;

  const cell = (field: Field, column: number): VNode => {
    const isEdited = editing?.field === field.name;
    const isKey = field.name === layer.keyName;
    const place = row && { layer: layer.id, id: row.id, field: field.name };
    const typed = place && typing.get(place);
    const fault = typed && !isEdited ? typing.fault(place) : null;
    const text =
      row && (field.isKey && isDraftId(row.id) ? 'new' : (typed?.text ?? shownValue(field, fieldValue(row, field))));
    const press = (event: MouseEvent): void => {
      if (isEdited || event.button !== 0) return;
      const { shift, ctrl } = modifiersOf(event);
      sheet.moveTo(line, column, shift);
      selectRange(workspace, sheet, ctrl ? (shift ? 'add' : 'toggle') : 'replace').catch(notifyFailure);
    };
    const handlers = {
      onMouseDown: press,
      onMouseEnter: (event: MouseEvent) => {
        const isDrag =
          event.buttons === 1 && !modifiersOf(event).ctrl && (event.target as Element).closest('tbody:active');
        if (isDrag && !sheet.editing.peek()) moveCursor(workspace, sheet, [line, column], true);
      },
      onDblClick: () =>
        field.isKey && layer.crs ? commands.run('zoom-to-selection') : isEdited || openCell(workspace, sheet),
    };
    const classes = [
      field.type,
      isKey && 'key',
      fault ? 'error' : draft && (isKey || draft.fields.has(field.name)) && 'warning',
      isRanged && column >= range.left && column <= range.right && 'ranged',
    ];
    return (
      <td
        key={field.name}
        id={cursor?.line === line && cursor.column === column ? 'table-cursor' : undefined}
        class={classes.filter(Boolean).join(' ')}
        style={{ width: `${widthOf(workspace, layer, field)}px` }}
        data-tip={fault?.reason}
        {...handlers}
      >
        {isEdited ? <CellEditor sheet={sheet} place={editing} field={field} /> : text?.slice(0, 300)}
      </td>
    );
  };
  return (
    <tr aria-rowindex={line + 2} aria-selected={row && selection.has(layer.id, row.id)}>
      {columns.map(cell)}
    </tr>
  );
}

/** Only the rows in view exist. They keep their stored order while their values are edited, so none jumps away. */
export function Grid({ sheet }: { sheet: Sheet }): VNode {
  const workspace = useWorkspace();
  const scroller = useRef<HTMLDivElement>(null);
  const { layer, stored, count, cursor } = sheet;
  const { added } = sheet.shown.value;
  const { first, last, heightPixels, topPixels, reveal } = useRowWindow(scroller, count);
  useEffect(() => stored.show(first - added.length, last - added.length + 1), [first, last, added.length]);
  useLayoutEffect(() => sheet.pin());
  useLayoutEffect(() => {
    const element = scroller.current as HTMLElement;
    const header = element.querySelector<HTMLElement>(`th:nth-child(${(cursor?.column ?? 0) + 1})`);
    const keyPixels = element.querySelector('th')?.offsetWidth ?? 0;
    if (!header || !cursor?.column) return;
    const atRight = header.offsetLeft + header.offsetWidth - element.clientWidth;
    element.scrollLeft = Math.min(header.offsetLeft - keyPixels, Math.max(element.scrollLeft, atRight));
  }, [cursor?.column]);
  useLayoutEffect(() => {
    // The event goes to wherever the browser has its caret, which need not be the grid that has the focus.
    const paste = (event: ClipboardEvent): void => {
      const { range } = sheet;
      if (!range || document.activeElement !== scroller.current?.firstElementChild) return;
      event.preventDefault();
      if (event.clipboardData?.types.includes('text/plain')) {
        pasteIntoRange(workspace, sheet, range, event.clipboardData.getData('text/plain')).catch(notifyFailure);
      } else notify('The clipboard holds no text.', 'warning');
    };
    document.addEventListener('paste', paste);
    return () => document.removeEventListener('paste', paste);
  }, []);

  /** After a key, in the grid or in a cell's input, so that whatever it acts on is in sight. */
  const follow = ({ key, target }: KeyboardEvent): void => {
    if (['Shift', 'Control', 'Meta', 'Alt'].includes(key) || (target as Element).closest('thead')) return;
    if (sheet.cursor) reveal(sheet.cursor.line);
  };
  const press = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget) return;
    pressInSheet(workspace, sheet, event, Math.max(1, last - first - 1));
    if (event.defaultPrevented || sheet.editing.peek()) follow(event);
  };
  const grid = {
    role: 'grid',
    tabIndex: 0,
    'aria-multiselectable': true,
    'aria-activedescendant': cursor && cursor.line >= first && cursor.line <= last ? 'table-cursor' : undefined,
    onKeyDown: press,
    onKeyUp: (event: KeyboardEvent) => (event.key === 'Enter' || event.key === 'Tab') && follow(event),
  } as const;
  return (
    <div ref={scroller} class="grid-scroller">
      <table class="grid" aria-label={`Features of ${layer.name}`} aria-rowcount={count + 1} {...grid}>
        <thead>
          <GridHeaders sheet={sheet} />
        </thead>
        <tbody style={{ height: `${heightPixels}px`, paddingTop: `${Math.max(0, topPixels)}px` }}>
          {Array.from({ length: last - first + 1 }, (_, at) => (
            <GridRow key={sheet.rowAt(first + at)?.id ?? `at ${first + at}`} sheet={sheet} line={first + at} />
          ))}
        </tbody>
      </table>
    </div>
  );
}
