import type { LayerDetail, LayerPatch } from '@metes/api/layers';
import type { Box } from '@metes/geometry';
import type { Layer } from '@metes/model';
import { sql } from 'kysely';
import { Problem } from '../base/problem.ts';
import type { Db, Tx } from '../db/database.ts';
import { isSqlError, SQL_STATE } from '../db/errors.ts';
import { announce } from '../db/events.ts';
import { describeLayer, loadLayers, type StoredLayer } from '../store/stored-layer.ts';
import { geometryOf, tableOf } from '../store/table-sql.ts';
import { unwatchTables } from '../store/triggers.ts';

export async function measureLayer(db: Db, layer: StoredLayer): Promise<LayerDetail> {
  if (layer.mapping.missing) return { ...describeLayer(layer), featureCount: 0, extent: null };
  const { rows } = await sql<{ count: string; extent: Box | null }>`
    select count, case when b is not null then array[ST_XMin(b), ST_YMin(b), ST_XMax(b), ST_YMax(b)] end as extent
    from (select count(*), ST_3DExtent(${geometryOf(layer)}) as b from ${tableOf(layer)} t) measures`.execute(db);
  return { ...describeLayer(layer), featureCount: Number(rows[0].count), extent: rows[0].extent };
}

/** Stores `changed` over the definition of a locked layer, and the mapping that `layer` carries. */
export async function storeLayer(tx: Tx, layer: StoredLayer, changed: Partial<Omit<Layer, 'id'>>): Promise<void> {
  await tx
    .updateTable('metes.layers')
    .set({ definition: sql`definition || ${JSON.stringify(changed)}::jsonb`, mapping: JSON.stringify(layer.mapping) })
    .where('key', '=', layer.key)
    .execute();
  await announce(tx, { type: 'layers', project: layer.project });
}

export function updateLayer(tx: Tx, layer: StoredLayer, patch: LayerPatch): Promise<void> {
  if (patch.readOnly === false && layer.readOnlyReason) {
    throw new Problem(409, 'read_only', `"${layer.name}" cannot be made editable. ${layer.readOnlyReason}`);
  }
  return storeLayer(tx, layer, { ...patch, capabilities: { ...layer.capabilities, ...patch.capabilities } });
}

/** `ids` go on top, and the other layers keep their order below. */
export async function orderLayers(tx: Tx, project: string, ids: readonly string[]): Promise<void> {
  const known = (await loadLayers(tx, project)).map(({ id }) => id);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown) throw new Problem(404, 'not_found', `There is no layer "${unknown}" in this project.`);
  await tx
    .updateTable('metes.layers')
    .set({ position: sql`coalesce(array_position(${[...new Set([...ids, ...known])]}::text[], id), 0)` })
    .where('project_id', '=', project)
    .execute();
}

/** With their history and the tables that Metes made. All at once, since they may refer to each other. */
export async function deleteLayers(tx: Tx, project: string, layers: readonly StoredLayer[]): Promise<void> {
  if (layers.length === 0) return;
  const keys = layers.map(({ key }) => key);
  await tx.deleteFrom('metes.layers').where('key', 'in', keys).execute();
  await unwatchTables(tx, layers);
  const made = layers.flatMap(({ mapping }) => (mapping.attached ? [] : sql.id(mapping.schema, mapping.table)));
  try {
    if (made.length > 0) await sql`drop table if exists ${sql.join(made)}`.execute(tx);
  } catch (error) {
    if (!isSqlError(error, SQL_STATE.dependentObjects)) throw error;
    throw new Problem(409, 'in_use', `Something else depends on the layer: ${error.detail}.`);
  }
  await tx.deleteFrom('metes.changes').where('layer_key', 'in', keys).execute();
  await announce(tx, { type: 'layers', project });
}
