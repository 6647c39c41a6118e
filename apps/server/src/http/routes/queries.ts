import { sql } from 'kysely';
import { readKey } from '../../store/column-text.ts';
import { filterSql, orderSql } from '../../store/filter-sql.ts';
import { measuredRows, ROW_BYTES } from '../../store/measured-rows.ts';
import { afterCursor, meetsBox, withVersions } from '../../store/read-features.ts';
import { readingLayer } from '../../store/reading-layer.ts';
import { takeWithin } from '../../store/row-sizes.ts';
import { selectRows } from '../../store/rows.ts';
import { hasKeyIn, keyOf, rowSizeOf, tableOf } from '../../store/table-sql.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';
import { featureBody } from './send-features.ts';

/** Room for 100,000 ids. */
const bodyLimit = 4 * 1024 * 1024;

export function registerQueryRoutes(app: App, { db, limits, large }: Services): void {
  app.route({
    ...declared('POST /api/projects/:project/layers/:layer/features/query'),
    bodyLimit,
    handler: async (
      { access, params: address, body: { filter, bbox, sort, offset, limit, geometry, count } },
      reply,
    ) => {
      const page = await readingLayer(db, access, address, async (tx, layer) => {
        const matching = sql`from ${tableOf(layer)} t where ${meetsBox(layer, bbox)} and ${filterSql(layer, filter)}`;
        const order = orderSql(layer, sort);
        // Only keys go through the sort, so the rows that the offset skips are never read whole.
        const keys = sql`array(select ${keyOf(layer)} ${matching} order by ${order} offset ${offset} limit ${limit})`;
        const sorted = sql`select * from ${tableOf(layer)} t where ${keyOf(layer)} = any(${keys}) order by ${order}`;
        const { rows: listed } = await sql<{ key: string; bytes: number }>`
          select ${keyOf(layer)}::text as key, ${ROW_BYTES}::float8 as bytes
          from ${measuredRows(sorted, rowSizeOf(layer, geometry !== 'none'), limits.maxPageBytes)} t`.execute(tx);
        const taken = takeWithin(listed, limits.maxPageBytes);
        const isTaken = hasKeyIn(
          layer,
          taken.map(({ key }) => key),
        );
        const rows = await selectRows(tx, layer, sql`where ${isTaken} order by ${order}`, {
          geometry: geometry !== 'none',
        });
        const counted = count ? await sql<{ count: string }>`select count(*) ${matching}`.execute(tx) : undefined;
        return {
          layer,
          rows: await withVersions(tx, layer, rows),
          count: counted && Number(counted.rows[0].count),
          nextOffset: taken.length < listed.length ? offset + taken.length : undefined,
        };
      });
      return featureBody(large, reply, page, geometry === 'wkt' ? 'wkt' : 'geojson', (features) => ({
        count: page.count,
        features,
        nextOffset: page.nextOffset,
      }));
    },
  });

  app.route({
    ...declared('POST /api/projects/:project/layers/:layer/features/ids'),
    bodyLimit,
    handler: ({ access, params: address, body: { filter, bbox, limit, cursor } }) =>
      readingLayer(db, access, address, async (tx, layer) => {
        const matching = sql.join(
          [meetsBox(layer, bbox), filterSql(layer, filter), afterCursor(layer, cursor)],
          sql` and `,
        );
        const rest = sql`where ${matching} order by ${keyOf(layer)} limit ${limit + 1}`;
        const rows = await selectRows(tx, layer, rest, { fields: [], geometry: false });
        const ids = rows.slice(0, limit).map(({ key }) => readKey(layer, key));
        return { ids, next: rows.length > limit ? rows[limit - 1].key : undefined };
      }),
  });
}
