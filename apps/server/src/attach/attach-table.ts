import type { AttachedLayer } from '@metes/api/layers';
import type { Access } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { lockProject } from '../access/roles.ts';
import { Problem, problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { insertLayer, newDefinition } from '../layers/create-layer.ts';
import { requireCrs } from '../store/crs-catalogue.ts';
import { loadLayers } from '../store/stored-layer.ts';
import { watchTable } from '../store/triggers.ts';
import { requireCandidate } from './candidates.ts';
import { isSpatial, type TableFacts } from './catalogue.ts';
import { mapTable } from './map-table.ts';
import { describeGeometry, NO_GEOMETRY, type TableGeometry } from './table-geometry.ts';
import { isWatchable } from './table-key.ts';

async function requireGeometry(tx: Tx, table: TableFacts, name?: string, crs?: string): Promise<TableGeometry> {
  const spatial = table.columns.filter(isSpatial);
  const column =
    name === undefined
      ? (spatial.find(({ generated }) => !generated) ?? spatial.at(0))
      : spatial.find((each) => each.name === name);
  if (!column && name !== undefined)
    throw problem('invalid_request.geometry_column', { table: table.table, column: name });
  if (!column) return NO_GEOMETRY;
  const given = crs && (await requireCrs(tx, crs)).code;
  const geometry = await describeGeometry(tx, table, column, given);
  if (isRefusal(geometry)) throw new Problem(geometry, { status: 422 });
  if (given && given !== geometry.crs) {
    throw problem('wrong_crs', { column: column.name, crs: String(geometry.crs), given });
  }
  return geometry;
}

/** Makes a layer of a table as it is. All that the table gains is triggers. */
export async function attachTable(tx: Tx, access: Access, wanted: AttachedLayer): Promise<void> {
  const { id, table: name, geometryColumn, crs: givenCrs, ...settings } = wanted;
  const table = await requireCandidate(tx, name);
  const { geometryType, crs, column } = await requireGeometry(tx, table, geometryColumn, givenCrs ?? undefined);
  const { mapping, fields } = await mapTable(tx, table, column, await loadLayers(tx, access));
  const layer = await insertLayer(
    tx,
    access.project,
    id,
    newDefinition(id, settings, { geometryType, crs, fields }),
    mapping,
  );
  if (isWatchable(table)) await watchTable(tx, layer);
  // Last, so that saves do not queue behind an attachment that waits for the table.
  await lockProject(tx, access.project);
  const twin = (await loadLayers(tx, access)).find(
    (other) => other.id !== id && other.mapping.schema === table.schema && other.mapping.table === table.table,
  );
  if (twin) throw problem('already_exists.attached', { table: name, layer: twin.name });
}
