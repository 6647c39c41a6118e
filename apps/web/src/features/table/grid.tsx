import { capabilityRefusal, isDraftId, type Layer, propertyOf, type SortKey } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { shownValue } from '../../kit/value-input.tsx';
import { notify, notifyFailure } from '../../ui/toasts.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { CellEditor } from './cell-editor.tsx';
import { GridHeaders } from './grid-headers.tsx';
import { selectIds } from './matching.ts';
import type { Row, TableRows } from './table-rows.ts';
import { useRowWindow } from './use-window.ts';

const MOST_IN_RANGE = 100_000;

interface GridProps {
  readonly layer: Layer;
  /** New features, which stand above the stored ones. */
  readonly added: readonly Row[];
  readonly stored: TableRows;
  readonly sort: SortKey;
  onSort(sort: SortKey): void;
}

/** Only the rows in view exist. They keep their stored order while their values are edited, so none jumps away. */
export function Grid({ layer, added, stored, sort, onSort }: GridProps): VNode {
  const workspace = useWorkspace();
  const { project, features, selection, commands } = workspace.editor;
  const scroller = useRef<HTMLDivElement>(null);
  const count = added.length + (stored.count.value ?? 0);
  const { first, last, heightPixels, topPixels, reveal } = useRowWindow(scroller, count);
  const [[line, column], setCursor] = useState([-1, 0]);
  const [edited, setEdited] = useState<{ readonly id: Row['id']; readonly field: string } | null>(null);
  const anchor = useRef(0);
  useEffect(() => stored.show(first - added.length, last - added.length + 1), [first, last, added.length]);
  useEffect(
    () => scroller.current?.querySelector('#table-cursor')?.scrollIntoView({ block: 'nearest', inline: 'nearest' }),
    [column],
  );

  const { fold } = features.session();
  const rowAt = (index: number): Row | undefined => {
    const row = added[index] ?? stored.at(index - added.length);
    return row && ((fold.draftOf({ layer: layer.id, id: row.id }) && features.of(layer.id).get(row.id)) || row);
  };
  const choose = async (index: number, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): Promise<void> => {
    if (!shiftKey) anchor.current = index;
    const from = Math.min(anchor.current, index);
    const to = Math.max(anchor.current, index);
    if (to - from >= MOST_IN_RANGE) throw new Error('That is more rows than can be selected at once.');
    const known = Array.from({ length: to - from + 1 }, (_, at) => rowAt(from + at)?.id ?? []).flat();
    const ids =
      known.length > to - from
        ? known
        : [
            ...added.slice(from, to + 1).map(({ id }) => id),
            ...(await stored.ids(from - added.length, to - added.length)),
          ];
    await selectIds(workspace, layer.id, ids, ctrlKey || metaKey ? (shiftKey ? 'add' : 'toggle') : 'replace');
  };
  const open = (row: Row | undefined, at: number): void => {
    const field = layer.fields[at - 1];
    if (!row) return;
    if (!field) return void (layer.crs && commands.run('zoom-to-selection'));
    const refusal = capabilityRefusal(project.access.value, layer, 'updateAttributes', [row.id])?.reason;
    const closed = project.isEditing(layer.id) ? null : `Toggle editing on "${layer.name}" first (E).`;
    const reason = refusal ?? closed ?? (field.readOnly ? `"${field.name}" is set by the database.` : null);
    if (reason) notify(reason, 'warning');
    else setEdited({ id: row.id, field: field.name });
  };
  const press = (event: KeyboardEvent): void => {
    const page = Math.max(1, last - first - 1);
    const down = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -count, End: count }[event.key];
    const right = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (
      event.target !== event.currentTarget ||
      count === 0 ||
      !(down || right || event.key === 'Enter' || event.key === 'F2')
    )
      return;
    event.preventDefault();
    const to = Math.max(0, Math.min(count - 1, line + (down ?? 0)));
    setCursor([to, Math.max(0, Math.min(layer.fields.length, column + (right ?? 0)))]);
    reveal(to);
    if (down) choose(to, event).catch(notifyFailure);
    else if (!right) open(rowAt(to), column);
  };
  const endEditing = (): void => {
    if (scroller.current?.contains(document.activeElement))
      scroller.current.querySelector('table')?.focus({ preventScroll: true });
    setEdited((now) => (now === edited ? null : now));
  };

  const drawRow = (index: number): VNode => {
    const row = rowAt(index);
    const draft = row && fold.draftOf({ layer: layer.id, id: row.id });
    return (
      <tr
        key={row?.id ?? `at ${index}`}
        aria-rowindex={index + 2}
        aria-selected={row && selection.has(layer.id, row.id)}
      >
        {[null, ...layer.fields].map((field, at) => {
          const isCursor = index === line && at === column;
          // By its row's key, since a teammate's commit may move the row while it is being typed in.
          const isEdited = row && field && edited?.id === row.id && edited.field === field.name;
          const unsaved = draft && (!field || draft.fields.has(field.name));
          const text =
            row &&
            (field
              ? shownValue(field, propertyOf(row.properties, field.name)).slice(0, 300)
              : isDraftId(row.id)
                ? 'new'
                : row.id);
          const click = (event: MouseEvent): void => {
            if (isEdited) return;
            setCursor([index, at]);
            choose(index, event).catch(notifyFailure);
          };
          const cell = { id: isCursor ? 'table-cursor' : undefined, onClick: click, onDblClick: () => open(row, at) };
          return (
            <td key={field?.name} class={`${field?.type ?? 'key'} ${unsaved ? 'warning' : ''}`} {...cell}>
              {isEdited ? <CellEditor layer={layer} row={row} field={field} onEnd={endEditing} /> : text}
            </td>
          );
        })}
      </tr>
    );
  };
  const grid = {
    role: 'grid',
    tabIndex: 0,
    'aria-multiselectable': true,
    'aria-activedescendant': line >= first && line <= last ? 'table-cursor' : undefined,
    onKeyDown: press,
  } as const;
  return (
    <div ref={scroller} class="grid-scroller">
      <table class="grid" aria-label={`Features of ${layer.name}`} aria-rowcount={count + 1} {...grid}>
        <thead>
          <GridHeaders layer={layer} sort={sort} onSort={onSort} />
        </thead>
        <tbody style={{ height: `${heightPixels}px`, paddingTop: `${Math.max(0, topPixels)}px` }}>
          {Array.from({ length: last - first + 1 }, (_, at) => drawRow(first + at))}
        </tbody>
      </table>
    </div>
  );
}
