import type { LayerInfo } from '@metes/api/layers';
import { type Access, groupBy, type Layer } from '@metes/model';
import { type Selectable, sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { freeName } from '../db/names.ts';
import type { TableMapping } from '../db/table-mapping.ts';
import type { Tables } from '../db/tables.ts';
import { hasIntegerKey } from './column-text.ts';

export interface StoredLayer extends Layer {
  readonly key: number;
  readonly project: string;
  readonly mapping: TableMapping;
}

/** The transaction group of every layer while the project groups them automatically. */
const AUTOMATIC_GROUP = 'All layers';

type LayerRow = Selectable<Tables['metes.layers']> & { grouped: boolean };

/** The key goes by its column's name, unless it is a field with another or a later field has taken that name. */
function describeKey({
  fields,
  mapping,
}: Pick<StoredLayer, 'fields' | 'mapping'>): Pick<LayerInfo, 'keyName' | 'keyType'> {
  const { key, columns } = mapping;
  const own = fields.find(({ name }) => columns[name]?.name === key.name);
  const taken = new Set(fields.map(({ name }) => name));
  const keyName = own?.name ?? freeName(key.name === 'id' && taken.has('id') ? 'fid' : key.name, taken);
  return { keyName, keyType: hasIntegerKey(mapping) ? 'integer' : 'text' };
}

function fromRow({ key, id, project_id, definition, mapping, grouped }: LayerRow): StoredLayer {
  const transactionGroup = grouped ? AUTOMATIC_GROUP : definition.transactionGroup;
  const { attached, readOnlyReason, geometry } = mapping;
  const readOnly = definition.readOnly || readOnlyReason !== undefined;
  const capabilities = geometry?.generated
    ? { ...definition.capabilities, updateGeometry: false }
    : definition.capabilities;
  const derived = {
    transactionGroup,
    attached,
    geography: geometry?.geography,
    readOnly,
    readOnlyReason,
    capabilities,
  };
  return {
    rules: [],
    ...definition,
    ...derived,
    ...describeKey({ fields: definition.fields, mapping }),
    id,
    key,
    project: project_id,
    mapping,
  };
}

/** The only way to a layer, so that no road can forget to ask who is acting. */
async function selectLayers(
  db: Db,
  accesses: readonly Access[],
  ids?: readonly string[],
  lock = '',
): Promise<StoredLayer[]> {
  const projects = accesses.map(({ project }) => project);
  const { rows } = await sql<LayerRow>`
    select l.*, p.automatic_transaction_group as grouped from metes.layers l join metes.projects p on p.id = l.project_id
    where l.project_id = any(${projects}) ${ids ? sql`and l.id = any(${ids})` : sql``}
    order by ${sql.raw(lock ? `l.key for ${lock} of l` : 'l.position')}`.execute(db);
  return rows.map(fromRow);
}

/** Topmost first. */
export function loadLayers(db: Db, ...accesses: Access[]): Promise<StoredLayer[]> {
  return selectLayers(db, accesses);
}

/** Those of `ids` that exist. Their rules and fields cannot change until the transaction ends. */
export function holdLayers(tx: Tx, access: Access, ids: readonly string[]): Promise<StoredLayer[]> {
  return selectLayers(tx, [access], ids, 'key share');
}

function found([layer]: StoredLayer[], id: string): StoredLayer {
  if (!layer) throw problem('not_found.layer', { layer: id });
  return layer;
}

export async function requireLayer(db: Db, access: Access, layer: string): Promise<StoredLayer> {
  return found(await selectLayers(db, [access], [layer]), layer);
}

export async function holdLayer(tx: Tx, access: Access, layer: string): Promise<StoredLayer> {
  return found(await holdLayers(tx, access, [layer]), layer);
}

/** To change it. Waits for the commits that are writing to it, and keeps new ones out. */
export async function lockLayer(tx: Tx, access: Access, layer: string): Promise<StoredLayer> {
  return found(await selectLayers(tx, [access], [layer], 'update'), layer);
}

export function describeLayer({ key: _key, project: _project, mapping, ...layer }: StoredLayer): LayerInfo {
  return {
    rules: [],
    ...layer,
    ...describeKey({ fields: layer.fields, mapping }),
    table: `${mapping.schema}.${mapping.table}`,
  };
}

/** In order of layer, which is also the order of locking. */
export function byLayer<T extends { readonly layer: StoredLayer }>(items: readonly T[]): [StoredLayer, T[]][] {
  return [...groupBy(items, ({ layer }) => layer)].sort(([a], [b]) => a.key - b.key);
}
