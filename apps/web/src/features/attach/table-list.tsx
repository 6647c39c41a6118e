import './table-list.css';
import type { TableInfo } from '@metes/api/tables';
import type { VNode } from 'preact';
import { Icon } from '../../ui/icon.tsx';

const MAX_SHOWN = 200;

interface TableListProps {
  readonly tables: readonly TableInfo[];
  readonly project: string;
  readonly chosen: TableInfo | undefined;
  onChoose(table: TableInfo): void;
}

function describe({ kind, geometryColumns: [first] }: TableInfo): string {
  const geometry = first ? [first.type, first.srid || 'no SRID'] : ['No geometry'];
  return [...geometry, ...(kind === 'table' ? [] : [kind])].join(' · ');
}

export function TableList({ tables, project, chosen, onChoose }: TableListProps): VNode {
  return (
    <div class="table-list" role="radiogroup" aria-label="Tables">
      {tables.slice(0, MAX_SHOWN).map((table) => {
        const isTaken = table.projects.includes(project);
        return (
          <label key={table.table} class="row">
            <input
              type="radio"
              name="table"
              checked={table === chosen}
              disabled={isTaken}
              onChange={() => onChoose(table)}
            />
            <span class="grow clip">{table.table}</span>
            {table.readOnlyReason && <Icon name="lock" size={14} />}
            <span class="soft">{isTaken ? 'Already in this project' : describe(table)}</span>
          </label>
        );
      })}
      {tables.length === 0 && <p class="soft">No table has that in its name.</p>}
      {tables.length > MAX_SHOWN && <p class="soft">Search to see the other {tables.length - MAX_SHOWN}.</p>}
    </div>
  );
}
