import { slugOf } from '@metes/api/import-names';
import type { TableInfo } from '@metes/api/tables';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { ApiError, api } from '../../client/http.ts';
import { CrsPicker, crsCode } from '../../kit/crs-picker.tsx';
import { type Close, Dialog } from '../../ui/dialog.tsx';
import { Labelled, Select, TextInput } from '../../ui/inputs.tsx';
import { Await, Empty, Note } from '../../ui/states.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { TableList } from './table-list.tsx';

interface Choice {
  readonly table: TableInfo;
  readonly name: string;
  readonly geometryColumn?: string;
  /** Asked for only once the server has found that the rows do not say. */
  readonly crs?: string;
  readonly crsQuestion?: string;
}

function ChoiceForm({ choice, onChoice }: { choice: Choice; onChoice(choice: Choice): void }): VNode {
  const { geometryColumns, readOnlyReason } = choice.table;
  return (
    <>
      <Labelled label="Layer name">
        <TextInput value={choice.name} onValue={(name) => onChoice({ ...choice, name })} />
      </Labelled>
      {geometryColumns.length > 1 && (
        <Labelled label="Geometry column">
          <Select
            value={choice.geometryColumn ?? ''}
            choices={geometryColumns.map(({ name, type }) => ({ value: name, label: `${name} (${type})` }))}
            onValue={(geometryColumn) => onChoice({ ...choice, geometryColumn, crs: undefined })}
          />
        </Labelled>
      )}
      <Note tone="warning">{choice.crs !== undefined && choice.crsQuestion}</Note>
      {choice.crs !== undefined && (
        <CrsPicker label="CRS" value={choice.crs} onValue={(crs) => onChoice({ ...choice, crs })} />
      )}
      <Note tone={readOnlyReason ? 'warning' : 'info'}>
        {readOnlyReason
          ? `The layer will be read-only. ${readOnlyReason}`
          : "The project's members will edit this table in place. Metes adds triggers to it, and no columns."}
      </Note>
    </>
  );
}

export function TablePicker({ close }: { close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const { project } = workspace.editor;
  const loaded = useLoad((signal) => api('GET /api/tables', { signal }), []);
  const [search, setSearch] = useState('');
  const [choice, setChoice] = useState<Choice>();
  const choose = (table: TableInfo): void =>
    setChoice({ table, name: table.name, geometryColumn: table.geometryColumns[0]?.name });
  const attach = async (): Promise<void> => {
    if (!choice) return;
    const { table, name, geometryColumn, crs } = choice;
    const id = slugOf(
      name,
      'layer',
      project.layers.value.map((layer) => layer.id),
    );
    const body = { id, name, table: table.table, geometryColumn, crs: crs ? crsCode(crs) : undefined };
    const layer = await api('POST /api/projects/:project/layers', { project: workspace.id, body }).catch((error) => {
      if (!(error instanceof ApiError) || error.problem?.code !== 'missing_crs') throw error;
      setChoice({ ...choice, crs: '', crsQuestion: error.message });
    });
    if (!layer) return;
    await workspace.refresh();
    project.activeLayerId.value = id;
    close(null);
    if (layer.extent) workspace.editor.commands.run('zoom-to-layer');
  };
  const matches = ({ table }: TableInfo): boolean => table.toLowerCase().includes(search.trim().toLowerCase());
  return (
    <Dialog
      title="Add PostGIS table"
      size="medium"
      action="Add layer"
      disabled={!choice?.name.trim() || choice.crs === ''}
      close={close}
      onSubmit={attach}
    >
      {loaded.value?.tables.length !== 0 && (
        <TextInput
          type="search"
          aria-label="Search tables"
          placeholder="Search tables"
          value={search}
          onValue={setSearch}
        />
      )}
      <Await loaded={loaded}>
        {({ tables }) =>
          tables.length === 0 ? (
            <Empty icon="database">
              The database has no other tables that Metes may read. To edit tables that you already have, start Metes
              with --database-url set to their database.
            </Empty>
          ) : (
            <TableList
              tables={tables.filter(matches)}
              project={workspace.id}
              chosen={choice?.table}
              onChoose={choose}
            />
          )
        }
      </Await>
      {choice && <ChoiceForm choice={choice} onChoice={setChoice} />}
    </Dialog>
  );
}
