import type { Field, Layer } from '@metes/model';
import type { VNode } from 'preact';
import { Icon } from '../../ui/icon.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { widen, widthOf } from './column-widths.ts';
import type { Sheet } from './sheet.ts';
import { tableView } from './table-view.ts';

/** Dragging it widens its column, and a double click fits that to the rows in view. */
function ColumnEdge({ layer, field }: { layer: Layer; field: Field }): VNode {
  const workspace = useWorkspace();
  const drag = ({ target, pointerId, clientX }: PointerEvent): void => {
    const edge = target as Element;
    const { left } = (edge.parentElement as Element).getBoundingClientRect();
    if (edge.hasPointerCapture(pointerId))
      widen(workspace, layer, field, clientX + 3 - left - widthOf(workspace, layer, field));
  };
  const fit = ({ target }: MouseEvent): void => {
    const header = (target as Element).parentElement as HTMLTableCellElement;
    const cells = header.closest('table')?.querySelectorAll(`td:nth-child(${header.cellIndex + 1})`) ?? [];
    const textWidths = [header.querySelector('.clip') as Element, ...cells].map((cell) => {
      const text = document.createRange();
      text.selectNodeContents(cell);
      return text.getBoundingClientRect().width;
    });
    widen(workspace, layer, field, Math.max(textWidths[0] + 20, ...textWidths) + 20 - widthOf(workspace, layer, field));
  };
  const handlers = {
    onPointerDown: (event: PointerEvent) => (event.target as Element).setPointerCapture(event.pointerId),
    onPointerMove: drag,
    onDblClick: fit,
  };
  return <span class="column-edge" aria-hidden="true" {...handlers} />;
}

export function GridHeaders({ sheet: { layer, columns } }: { sheet: Sheet }): VNode {
  const workspace = useWorkspace();
  const { sort } = tableView(workspace, layer.id);
  return (
    <tr>
      {columns.map((field) => {
        const { descending } = sort.value;
        const sorted = (sort.value.field ?? layer.keyName) === field.name;
        const reorder = (): void => {
          sort.value = { field: field.name, descending: sorted && !descending };
        };
        return (
          <th
            key={field.name}
            scope="col"
            class={field.type}
            style={{ width: `${widthOf(workspace, layer, field)}px` }}
            aria-sort={sorted ? (descending ? 'descending' : 'ascending') : undefined}
          >
            <button type="button" class="row" onClick={reorder}>
              <span class="clip">{field.name}</span>
              {sorted && <Icon name={descending ? 'arrow-down' : 'arrow-up'} size={13} />}
            </button>
            <ColumnEdge layer={layer} field={field} />
          </th>
        );
      })}
    </tr>
  );
}
