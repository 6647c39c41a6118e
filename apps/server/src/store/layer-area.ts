import type { Box, Position } from '@metes/geometry';
import { createAreaCheck } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { findCrsOfTable } from './crs-catalogue.ts';
import type { StoredLayer } from './stored-layer.ts';
import { geometryOf, tableOf } from './table-sql.ts';

/** Where one of the layer's first features is. */
export async function readKnownPlace(db: Db, layer: StoredLayer): Promise<Position | undefined> {
  const { rows } = await sql<{ x: number; y: number }>`
    select ST_XMin(box) as x, ST_YMin(box) as y from (select ${geometryOf(layer)}::box3d as box from ${tableOf(layer)} t limit 20) first
    where box is not null limit 1`.execute(db);
  return rows[0] && [rows[0].x, rows[0].y];
}

/** Says why a box of coordinates is doubtful for this layer. */
export async function areaCheckOf(db: Db, layer: StoredLayer): Promise<(box: Box) => Refusal | null> {
  const crs = layer.crs && (await findCrsOfTable(db, layer.crs, layer.mapping.geometry?.srid ?? 0));
  if (!crs) return () => null;
  const check = createAreaCheck(crs);
  const known = await readKnownPlace(db, layer);
  return (box) => check(box, known);
}
