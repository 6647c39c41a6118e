import { useLayoutEffect } from 'preact/hooks';
import { Sheet } from './sheet.ts';
import { tableView } from './table-view.ts';
import './table.css';
import { counted, type Layer } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import { CommandButton } from '../../kit/command-controls.tsx';
import { blankFilter, FilterEditor, readFilter } from '../../kit/filter-editor.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { Select, TextInput } from '../../ui/inputs.tsx';
import { Popover } from '../../ui/popover.tsx';
import { Empty, Loading } from '../../ui/states.tsx';
import { useWorkspace } from '../../workspace/workspace.ts';
import { Grid } from './grid.tsx';
import { heightPixels, Resizer } from './resizer.tsx';

const SCOPES = [
  { value: 'all', label: 'All features' },
  { value: 'selected', label: 'Selected' },
  { value: 'edited', label: 'Edited and new' },
  { value: 'visible', label: 'Visible on map' },
] as const;
export function AttributeTable({ layer, onClose }: { layer: Layer; onClose(): void }): VNode {
  const workspace = useWorkspace();
  const { editor, loaders, connection } = workspace;
  const sheet = useMemo(() => new Sheet(workspace, layer), []);
  const { scope, search, conditions, sort } = tableView(workspace, layer.id);
  const { stored } = sheet;
  const { query, problem } = sheet.shown.value;
  const draft = conditions.value ?? blankFilter(layer);
  const ask = (): void => stored.ask(query);
  useEffect(ask, [JSON.stringify(query), loaders.of(layer.id).revision.value, connection.state.value === 'online']);
  useLayoutEffect(() => sheet.reorder(), [scope.value, search.value, conditions.value, sort.value]);
  const count = stored.count.value === null ? null : sheet.count;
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
            <IconButton
              icon="funnel"
              label="Filter"
              small
              pressed={Boolean(problem ?? readFilter(layer, draft).filter)}
              {...opens}
            />
          )}
        >
          {() => <FilterEditor layer={layer} draft={draft} onDraft={set(conditions)} />}
        </Popover>
        {[
          'select-shown',
          layer.crs ? 'zoom-to-selection' : 'add-record',
          'multi-edit',
          'delete-selected',
          'fields',
        ].map((command) => (
          <CommandButton key={command} command={command} small />
        ))}
        <IconButton icon="chevron-down" label="Close the attribute table" small onClick={onClose} />
      </div>
      <Grid sheet={sheet} />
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
          count === 0 && (
            <Empty icon="table-2">
              {problem ? `No rows, as the filter cannot be read. ${problem}` : 'No rows to show.'}
            </Empty>
          )
        )}
      </div>
    </section>
  );
}
