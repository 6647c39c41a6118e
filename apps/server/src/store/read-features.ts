import { type Box, isCurvedType, parseTypeName } from '@metes/geometry';
import { type Feature, type FeatureId, propertyOf } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Db } from '../db/database.ts';
import { readKey, writeKey } from './column-text.ts';
import { readVersions, undo } from './deltas.ts';
import { isBeforeImport } from './imports.ts';
import { boxesRoundTheGlobe, geographyMeets } from './round-the-globe.ts';
import { type Row, selectRows, valuesOfRow } from './rows.ts';
import type { StoredLayer } from './stored-layer.ts';
import { fromText, geometryOf, hasKeyIn, keyOf, type Sql } from './table-sql.ts';
import { readUndoings } from './undoings.ts';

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

export interface VersionedRow extends Row {
  readonly version: number;
}

export function toFeatures(layer: StoredLayer, rows: readonly VersionedRow[]): Feature[] {
  return rows.map((row) => toFeature(layer, row, row.version));
}

export async function withVersions(
  db: Db,
  layer: StoredLayer,
  rows: readonly Row[],
  atMost?: number,
): Promise<VersionedRow[]> {
  const versions = await readVersions(
    db,
    layer,
    rows.map(({ key }) => key),
    atMost,
  );
  return rows.map(({ key, wkb, texts }) => ({ key, wkb, texts, version: versions.get(key) ?? 0 }));
}

export function keysOf(layer: StoredLayer, ids: readonly FeatureId[]): string[] {
  return [...new Set(ids.flatMap((id) => writeKey(layer, id) ?? []))];
}

/** In the order asked for, as they are or as the commit `version` left them. Those that did not exist are left out. */
export async function readRowsByKey(
  db: Db,
  layer: StoredLayer,
  keys: readonly string[],
  version?: number,
): Promise<VersionedRow[]> {
  if (await isBeforeImport(db, layer, version)) return [];
  const stored = new Map(
    (await selectRows(db, layer, sql`where ${hasKeyIn(layer, keys)}`)).map((row) => [row.key, row]),
  );
  const since = version === undefined ? undefined : await readUndoings(db, layer, keys, { version });
  const rows = keys.flatMap((key) => {
    const undoing = since?.get(key);
    return (undoing ? undo(stored.get(key), undoing) : stored.get(key)) ?? [];
  });
  return withVersions(db, layer, rows, version);
}

export async function readFeaturesById(
  db: Db,
  layer: StoredLayer,
  ids: readonly FeatureId[],
  version?: number,
): Promise<Feature[]> {
  return toFeatures(layer, await readRowsByKey(db, layer, keysOf(layer, ids), version));
}

export function mayHoldArcs({ geometryType }: StoredLayer): boolean {
  const typeName = parseTypeName(geometryType ?? '');
  return isRefusal(typeName) || isCurvedType(typeName.type);
}

/** ST_Intersects needs GEOS, which the embedded database cannot be trusted with. Arcs are judged by their bounds. */
export function meetsShape(layer: StoredLayer, shape: Sql): Sql {
  if (layer.geography) return geographyMeets(layer, shape);
  const geometry = geometryOf(layer);
  const hasArc = mayHoldArcs(layer) ? sql`ST_HasArc(${geometry})` : sql`false`;
  return sql`${geometry} && ${shape} and case when ${hasArc} then true else ST_DWithin(${geometry}, ${shape}, 0) end`;
}

export function meetsBox(layer: StoredLayer, box: Box | undefined): Sql {
  if (!box) return sql`true`;
  if (!layer.mapping.geometry) return sql`false`;
  const { srid } = layer.mapping.geometry;
  const meets = boxesRoundTheGlobe(layer, box).map((each) =>
    meetsShape(layer, sql`ST_MakeEnvelope(${sql.join(each)}, ${srid})`),
  );
  return sql`(${sql.join(meets, sql` or `)})`;
}

export function afterCursor(layer: StoredLayer, cursor: string | undefined, key: Sql = keyOf(layer)): Sql {
  if (cursor === undefined) return sql`true`;
  if (writeKey(layer, cursor) === undefined) {
    // What a script's loop sends for the first page.
    if (cursor === '') return sql`true`;
    throw problem('invalid_request.cursor');
  }
  return sql`${key} > ${fromText(sql.val(cursor), layer.mapping.key)}`;
}
