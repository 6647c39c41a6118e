import type { LayerPatch } from '@metes/api/layers';
import type { Access, Layer } from '@metes/model';
import { refuse } from '@metes/refusals';
import { sql } from 'kysely';
import { Problem, problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { isSqlError, SQL_STATE } from '../db/errors.ts';
import { announce } from '../db/events.ts';
import { loadLayers, type StoredLayer } from '../store/stored-layer.ts';
import { unwatchTables } from '../store/triggers.ts';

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
    throw new Problem(refuse('read_only.by_nature', { layer: layer.name, cause: layer.readOnlyReason }), {
      status: 409,
    });
  }
  return storeLayer(tx, layer, { ...patch, capabilities: { ...layer.capabilities, ...patch.capabilities } });
}

/** `ids` go on top, and the other layers keep their order below. */
export async function orderLayers(tx: Tx, access: Access, ids: readonly string[]): Promise<void> {
  const known = (await loadLayers(tx, access)).map(({ id }) => id);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown) throw problem('not_found.layer', { layer: unknown });
  await tx
    .updateTable('metes.layers')
    .set({ position: sql`coalesce(array_position(${[...new Set([...ids, ...known])]}::text[], id), 0)` })
    .where('project_id', '=', access.project)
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
    throw problem('in_use.layer', { detail: error.detail ?? error.message });
  }
  await tx.deleteFrom('metes.changes').where('layer_key', 'in', keys).execute();
  await announce(tx, { type: 'layers', project });
}
