import type { Layer, SortKey } from '@metes/model';
import type { VNode } from 'preact';
import { Icon } from '../../ui/icon.tsx';

export function GridHeaders({
  layer,
  sort,
  onSort,
}: {
  layer: Layer;
  sort: SortKey;
  onSort(sort: SortKey): void;
}): VNode {
  return (
    <tr>
      {[{ name: null, type: 'key' }, ...layer.fields].map(({ name: field, type }) => {
        const sorted = sort.field === field;
        return (
          <th
            key={field}
            scope="col"
            class={type}
            aria-sort={sorted ? (sort.descending ? 'descending' : 'ascending') : undefined}
          >
            <button type="button" class="row" onClick={() => onSort({ field, descending: sorted && !sort.descending })}>
              <span class="clip">{field ?? 'id'}</span>
              {sorted && <Icon name={sort.descending ? 'arrow-down' : 'arrow-up'} size={13} />}
            </button>
          </th>
        );
      })}
    </tr>
  );
}
