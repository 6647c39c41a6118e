import type { AttachedLayer } from '@metes/api/layers';
import { isRefusal } from '@metes/geometry';
import { lockProject } from '../access/roles.ts';
import { Problem } from '../base/problem.ts';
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
    throw new Problem(400, 'invalid_request', `${table.table} has no geometry column "${name}".`);
  if (!column) return NO_GEOMETRY;
  const given = crs && (await requireCrs(tx, crs)).code;
  const geometry = await describeGeometry(tx, table, column, given);
  if (isRefusal(geometry)) throw new Problem(422, geometry.code, geometry.reason);
  if (given && given !== geometry.crs) {
    throw new Problem(422, 'wrong_crs', `"${column.name}" is in ${geometry.crs}, not ${given}. Leave the CRS out.`);
  }
  return geometry;
}

/** Makes a layer of a table as it is. All that the table gains is triggers. */
export async function attachTable(tx: Tx, project: string, wanted: AttachedLayer): Promise<void> {
  const { id, table: name, geometryColumn, crs: givenCrs, ...settings } = wanted;
  const table = await requireCandidate(tx, name);
  const { geometryType, crs, column } = await requireGeometry(tx, table, geometryColumn, givenCrs ?? undefined);
  const { mapping, fields } = await mapTable(tx, table, column, await loadLayers(tx, project));
  const layer = await insertLayer(tx, project, id, newDefinition(id, settings, { geometryType, crs, fields }), mapping);
  if (isWatchable(table)) await watchTable(tx, layer);
  // Last, so that saves do not queue behind an attachment that waits for the table.
  await lockProject(tx, project);
  const twin = (await loadLayers(tx, project)).find(
    (other) => other.id !== id && other.mapping.schema === table.schema && other.mapping.table === table.table,
  );
  if (twin) throw new Problem(409, 'already_exists', `${name} is already the layer "${twin.name}" of this project.`);
}
