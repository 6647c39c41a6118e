import type { Stores } from '@metes/editor';
import './table.css';
import { bounds, boxesIntersect } from '@metes/geometry';
import { counted, type Filter, featureOrder, type Layer, type SortKey, transformBox } from '@metes/model';
import { useComputed, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { CommandButton } from '../../kit/command-controls.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { Select, TextInput } from '../../ui/inputs.tsx';
import { Popover } from '../../ui/popover.tsx';
import { Empty, Loading } from '../../ui/states.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { blankFilter, FilterEditor, readFilter } from './filter-editor.tsx';
import { Grid } from './grid.tsx';
import { withUnsaved } from './matching.ts';
import { heightPixels, Resizer } from './resizer.tsx';
import { TableRows } from './table-rows.ts';

const SCOPES = [
  { value: 'all', label: 'All features' },
  { value: 'selected', label: 'Selected' },
  { value: 'edited', label: 'Edited and new' },
  { value: 'visible', label: 'Visible on map' },
] as const;
type Scope = (typeof SCOPES)[number]['value'];

function scopeFilter({ selection, features }: Stores<'features' | 'selection'>, layer: string, scope: Scope): Filter[] {
  if (scope === 'selected') return [{ ids: selection.ids(layer) }];
  return scope === 'edited'
    ? [
        {
          ids: features
            .session()
            .drafts(layer)
            .map(({ id }) => id),
        },
      ]
    : [];
}

export function AttributeTable({ layer, onClose }: { layer: Layer; onClose(): void }): VNode {
  const { id, editor, loaders, connection } = useWorkspace();
  const stored = useMemo(() => new TableRows({ project: id, layer: layer.id }), []);
  const [sort, setSort] = useState<SortKey>({ field: null });
  const scope = useSignal<Scope>('all');
  const search = useSignal('');
  const draft = useSignal(blankFilter(layer));
  const conditions = useComputed(() => readFilter(layer, draft.value).filter);
  const { filter, added, bbox } = useComputed(() => {
    const and = [
      ...scopeFilter(editor, layer.id, scope.value),
      conditions.value ?? [],
      { search: search.value.trim() },
    ].flat();
    const box =
      scope.value === 'visible' ? transformBox(editor.project.viewport.value.box, editor.project.fromMap(layer)) : null;
    const matching = withUnsaved(editor, layer, { and });
    const inBox = matching.added.filter(
      ({ geometry }) => !box || boxesIntersect(box, (geometry && bounds(geometry)) ?? [1, 1, -Infinity, -Infinity]),
    );
    return { filter: matching.filter, added: inBox, bbox: box ?? undefined };
  }).value;
  const ask = (): void => stored.ask({ filter, bbox, sort: [sort] });
  useEffect(ask, [
    JSON.stringify([filter, bbox, sort]),
    loaders.of(layer.id).revision.value,
    connection.state.value === 'online',
  ]);

  const count = stored.count.value === null ? null : stored.count.value + added.length;
  const selected = editor.selection.ids(layer.id).length;
  const set =
    <T,>(signal: { value: T }) =>
    (value: T) =>
      Object.assign(signal, { value });
  return (
    <section class="attribute-table" aria-label="Attribute table" style={{ height: `${heightPixels.value}px` }}>
      <Resizer />
      <div class="table-bar row">
        <h2 class="clip">{layer.name}</h2>
        <span class="grow clip soft figures" role="status">
          {count !== null && counted(count, 'row')}
          {selected > 0 && `, ${selected.toLocaleString('en')} selected`}
        </span>
        <Select
          aria-label="Show"
          value={scope.value}
          choices={layer.crs ? SCOPES : SCOPES.slice(0, 3)}
          onValue={set(scope)}
        />
        <TextInput
          type="search"
          aria-label="Search the table"
          placeholder="Search"
          maxLength={200}
          value={search.value}
          onValue={set(search)}
        />
        <Popover
          label="Filter"
          align="end"
          opener={(opens) => (
            <IconButton icon="funnel" label="Filter" small pressed={conditions.value !== null} {...opens} />
          )}
        >
          {() => <FilterEditor layer={layer} draft={draft.value} onDraft={set(draft)} />}
        </Popover>
        {[layer.crs ? 'zoom-to-selection' : 'add-record', 'multi-edit', 'fields'].map((command) => (
          <CommandButton key={command} command={command} small />
        ))}
        <IconButton icon="chevron-down" label="Close the attribute table" small onClick={onClose} />
      </div>
      <Grid
        layer={layer}
        added={added.toSorted(featureOrder([sort], layer.fields))}
        stored={stored}
        sort={sort}
        onSort={setSort}
      />
      <div class="table-state">
        {stored.problem.value ? (
          <div class="banner card row" role="alert">
            {stored.problem.value}
            <Button kind="quiet" onClick={ask}>
              Try again
            </Button>
          </div>
        ) : count === null ? (
          <Loading />
        ) : (
          count === 0 && <Empty icon="table-2">No rows to show.</Empty>
        )}
      </div>
    </section>
  );
}
