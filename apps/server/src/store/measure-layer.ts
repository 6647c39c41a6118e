import type { LayerDetail } from '@metes/api/layers';
import type { Box } from '@metes/geometry';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { describeLayer, type StoredLayer } from './stored-layer.ts';
import { geometryOf, tableOf } from './table-sql.ts';

export async function measureLayer(db: Db, layer: StoredLayer): Promise<LayerDetail> {
  if (layer.mapping.missing) return { ...describeLayer(layer), featureCount: 0, extent: null };
  const { rows } = await sql<{ count: string; extent: Box | null }>`
    select count, case when b is not null then array[ST_XMin(b), ST_YMin(b), ST_XMax(b), ST_YMax(b)] end as extent
    from (select count(*), ST_3DExtent(${geometryOf(layer)}) as b from ${tableOf(layer)} t) measures`.execute(db);
  return { ...describeLayer(layer), featureCount: Number(rows[0].count), extent: rows[0].extent };
}
