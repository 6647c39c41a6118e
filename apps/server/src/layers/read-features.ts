import { type Box, intersectsBox, isCurvedType, isRefusal, parseTypeName } from '@metes/geometry';
import { type Feature, type FeatureId, propertyOf } from '@metes/model';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { readDeltas, readVersions, undo } from '../history/deltas.ts';
import { isBeforeImport } from '../history/imports.ts';
import { Problem } from '../problem.ts';
import { readKey, writeKey } from './column-text.ts';
import { type Row, selectRows, valuesOfRow } from './rows.ts';
import type { StoredLayer } from './stored-layer.ts';
import { fromText, geometryOf, hasKeyIn, keyOf, type Sql, tableOf } from './table-sql.ts';

/* Each of these runs several statements, so call it within `inSnapshot`. */

export function toFeature(layer: StoredLayer, row: Row, version: number): Feature {
  const { geometry, properties } = valuesOfRow(layer, row);
  // The history of a deleted feature lacks the fields that were added since.
  const isWhole = Object.keys(properties).length === layer.fields.length;
  const whole = isWhole
    ? properties
    : Object.fromEntries(layer.fields.map(({ name }) => [name, propertyOf(properties, name)]));
  return { id: readKey(layer, row.key), version, geometry, properties: whole };
}

export async function withVersions(
  db: Db,
  layer: StoredLayer,
  rows: readonly Row[],
  atMost?: number,
): Promise<Feature[]> {
  const versions = await readVersions(
    db,
    layer,
    rows.map(({ key }) => key),
    atMost,
  );
  return rows.map((row) => toFeature(layer, row, versions.get(row.key) ?? 0));
}

export function keysOf(layer: StoredLayer, ids: readonly FeatureId[]): string[] {
  return [...new Set(ids.flatMap((id) => writeKey(layer, id) ?? []))];
}

/** In the order asked for, as they are or as the commit `version` left them. Those that did not exist are left out. */
export async function readFeaturesById(
  db: Db,
  layer: StoredLayer,
  ids: readonly FeatureId[],
  version?: number,
): Promise<Feature[]> {
  if (await isBeforeImport(db, layer, version)) return [];
  const keys = keysOf(layer, ids);
  const stored = new Map(
    (await selectRows(db, layer, sql`where ${hasKeyIn(layer, keys)}`)).map((row) => [row.key, row]),
  );
  const deltas = await readDeltas(db, layer, new Map(version === undefined ? [] : keys.map((key) => [key, version])));
  const rows = keys.flatMap((key) => (deltas.get(key) ?? []).reduce(undo, stored.get(key)) ?? []);
  return withVersions(db, layer, rows, version);
}

/** ST_Intersects needs GEOS, which the embedded database cannot be trusted with. Arcs are judged by their bounds. */
export function meetsShape(layer: StoredLayer, shape: Sql): Sql {
  const geometry = geometryOf(layer);
  const typeName = parseTypeName(layer.geometryType ?? '');
  const mayBeCurved = isRefusal(typeName) || isCurvedType(typeName.type);
  const hasArc = mayBeCurved ? sql`ST_HasArc(${geometry})` : sql`false`;
  return sql`${geometry} && ${shape} and case when ${hasArc} then true else ST_DWithin(${geometry}, ${shape}, 0) end`;
}

export function meetsBox(layer: StoredLayer, box: Box | undefined): Sql {
  if (!box) return sql`true`;
  if (!layer.mapping.geometry) return sql`false`;
  return meetsShape(layer, sql`ST_MakeEnvelope(${sql.join(box)}, ${layer.mapping.geometry.srid})`);
}

export function afterCursor(layer: StoredLayer, cursor: string | undefined, key: Sql = keyOf(layer)): Sql {
  if (cursor === undefined) return sql`true`;
  if (writeKey(layer, cursor) === undefined) {
    throw new Problem(400, 'invalid_request', 'cursor: Give the `next` of the page before.');
  }
  return sql`${key} > ${fromText(sql.val(cursor), layer.mapping.key)}`;
}

interface PageQuery {
  readonly bbox?: Box;
  readonly limit: number;
  readonly cursor?: string;
  /** Read the layer as this commit left it. */
  readonly version?: number;
}

/** Every key that can be on the page: of the features that are in the box now, and those changed in it since. */
async function pastCandidates(
  db: Db,
  layer: StoredLayer,
  { bbox, limit, cursor, version }: PageQuery,
): Promise<string[]> {
  const changedKey = fromText(sql`c.feature_id`, layer.mapping.key);
  const touchesBox = bbox
    ? sql`max_x >= ${bbox[0]} and max_y >= ${bbox[1]} and min_x <= ${bbox[2]} and min_y <= ${bbox[3]}`
    : sql`true`;
  const { rows } = await sql<{ text: string }>`
    select key::text as text from (
      (select ${keyOf(layer)} as key from ${tableOf(layer)} t
        where ${meetsBox(layer, bbox)} and ${afterCursor(layer, cursor)} order by 1 limit ${limit})
      union
      select ${changedKey} from metes.commits k join metes.changes c on c.commit_id = k.id
      where k.project_id = ${layer.project} and (k.commit > ${version} or k.commit is null)
        and case when c.layer_key = ${layer.key} then ${touchesBox} and ${afterCursor(layer, cursor, changedKey)} end
    ) candidates order by key limit ${limit}`.execute(db);
  return rows.map(({ text }) => text);
}

async function readPast(db: Db, layer: StoredLayer, query: PageQuery): Promise<Feature[]> {
  const { bbox, limit, version } = query;
  if (await isBeforeImport(db, layer, version)) return [];
  const features: Feature[] = [];
  const batch = Math.max(limit, 1000);
  for (let cursor = query.cursor; features.length < limit; ) {
    const keys = await pastCandidates(db, layer, { ...query, cursor, limit: batch });
    for (const feature of await readFeaturesById(db, layer, keys, version)) {
      if (!bbox || (feature.geometry && intersectsBox(feature.geometry, bbox))) features.push(feature);
    }
    if (keys.length < batch) break;
    cursor = keys.at(-1);
  }
  return features;
}

/** In order of key, so that paging meets every feature once even while the layer changes. */
export async function readPage(
  db: Db,
  layer: StoredLayer,
  query: PageQuery,
): Promise<{ features: Feature[]; next?: string }> {
  const { bbox, limit, cursor, version } = query;
  const rest = sql`where ${meetsBox(layer, bbox)} and ${afterCursor(layer, cursor)} order by ${keyOf(layer)} limit ${limit + 1}`;
  const found = await (version === undefined
    ? withVersions(db, layer, await selectRows(db, layer, rest))
    : readPast(db, layer, { ...query, limit: limit + 1 }));
  return { features: found.slice(0, limit), next: found.length > limit ? String(found[limit - 1].id) : undefined };
}
