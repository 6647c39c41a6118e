import type { Field } from '@metes/model';
import type { Db } from '../db/database.ts';
import { freeName } from '../db/names.ts';
import type { Column, TableMapping } from '../db/table-mapping.ts';
import { hasTextKey } from '../store/column-text.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import type { ColumnFacts, TableFacts } from './catalogue.ts';
import { fieldTypeOf, isShown, rulesOf, withChangedRules } from './column-fields.ts';
import { chooseKey, readOnlyReasonOf } from './table-key.ts';

interface MappedTable {
  readonly mapping: TableMapping;
  readonly fields: Field[];
  /** The old names of fields that are gone, each with its new name if it was only renamed. */
  readonly moves: Map<string, string | undefined>;
}

type Earlier = Pick<StoredLayer, 'mapping' | 'fields'>;

/** Where a column of an earlier mapping is now, by the rule of `metes.column_name`. */
export function findColumn(
  table: TableFacts,
  { oid }: TableMapping,
  { name, number }: Pick<Column, 'name' | 'number'>,
): ColumnFacts | undefined {
  const { columns } = table;
  const byNumber = oid === table.oid ? columns.find((each) => each.number === number) : undefined;
  return columns.find((each) => each.name === name) ?? byNumber;
}

/** The name under which the earlier mapping has each column. */
function earlierNames(table: TableFacts, mapping: TableMapping): Map<ColumnFacts, string> {
  const names = new Map<ColumnFacts, string>();
  for (const [name, column] of Object.entries(mapping.columns)) {
    const found = findColumn(table, mapping, column);
    if (found && (!names.has(found) || found.name === column.name)) names.set(found, name);
  }
  return names;
}

/** The mapping and fields of a table as it is now. They keep what an `earlier` state had been given in Metes. */
export async function mapTable(
  db: Db,
  table: TableFacts,
  geometry: TableMapping['geometry'],
  layers: readonly StoredLayer[],
  earlier?: Earlier,
): Promise<MappedTable> {
  const key = await chooseKey(db, table);
  const known = earlier ? earlierNames(table, earlier.mapping) : new Map<ColumnFacts, string>();
  const moves: MappedTable['moves'] = new Map(
    Object.keys(earlier?.mapping.columns ?? {}).map((name) => [name, undefined]),
  );
  const columns: Record<string, Column> = {};
  const fields: Field[] = [];
  for (const facts of table.columns) {
    // A text key means something to people, and they may have to choose it, so it is a field as well.
    const isPlainKey = facts.name === key.name && !hasTextKey({ key });
    if (isPlainKey || facts.name === geometry?.name || facts.name === '__proto__') continue;
    const oldName = known.get(facts);
    const oldColumn = oldName === undefined ? undefined : earlier?.mapping.columns[oldName];
    const oldField = earlier?.fields.find(({ name }) => name === oldName);
    const name =
      oldName !== undefined && oldColumn?.name === facts.name
        ? oldName
        : freeName(facts.name, new Set(Object.keys(columns)));
    const type = fieldTypeOf(facts);
    const kept = oldField?.type === type ? oldField : undefined;
    // The history holds a column's text, which these two types cannot read unless it is their own.
    const keepsHistory = kept !== undefined || (type !== 'json' && type !== 'boolean');
    if (oldName !== undefined && keepsHistory) {
      if (name === oldName) moves.delete(oldName);
      else moves.set(oldName, name);
    }
    // The rules of a column that Metes made are those of its field.
    const rules = kept && !oldColumn?.rules ? undefined : rulesOf(facts, table, layers);
    columns[name] = {
      name: facts.name,
      number: facts.number,
      type: facts.type,
      generated: facts.generated || undefined,
      rules,
    };
    if (isShown(facts))
      fields.push(withChangedRules({ ...kept, name, type }, (kept && oldColumn?.rules) ?? {}, rules ?? {}));
  }
  const mapping: TableMapping = {
    schema: table.schema,
    table: table.table,
    oid: table.oid,
    attached: earlier ? earlier.mapping.attached : true,
    readOnlyReason: readOnlyReasonOf(table),
    key,
    geometry,
    columns,
  };
  return { mapping, fields, moves };
}
