import { layerParamsSchema as params } from '@metes/api/layers';
import { idPageSchema, idQuerySchema, tablePageSchema, tableQuerySchema } from '@metes/api/query';
import { sql } from 'kysely';
import type { App } from '../http/app.ts';
import type { Services } from '../services.ts';
import { readKey } from './column-text.ts';
import { FEATURES } from './feature-routes.ts';
import { filterSql, orderSql } from './filter-sql.ts';
import { afterCursor, meetsBox, withVersions } from './read-features.ts';
import { readingLayer } from './reading-layer.ts';
import { selectRows } from './rows.ts';
import { keyOf, tableOf } from './table-sql.ts';
import { writeFeature } from './wire.ts';

/** Room for 100,000 ids. */
const bodyLimit = 4 * 1024 * 1024;

export function registerQueryRoutes(app: App, { db }: Services): void {
  app.post(
    `${FEATURES}/query`,
    {
      bodyLimit,
      schema: {
        summary: 'Read a page of a sorted and filtered table',
        params,
        body: tableQuerySchema,
        response: { 200: tablePageSchema },
      },
    },
    ({ params: address, body: { filter, bbox, sort, offset, limit, geometry, count } }) =>
      readingLayer(db, address, async (tx, layer) => {
        const matching = sql`from ${tableOf(layer)} t where ${meetsBox(layer, bbox)} and ${filterSql(layer, filter)}`;
        const order = orderSql(layer, sort);
        // Only keys go through the sort, so the rows that the offset skips are never read whole.
        const page = sql`array(select ${keyOf(layer)} ${matching} order by ${order} offset ${offset} limit ${limit})`;
        const rows = await selectRows(tx, layer, sql`where ${keyOf(layer)} = any(${page}) order by ${order}`, {
          geometry: geometry !== 'none',
        });
        const features = await withVersions(tx, layer, rows);
        const counted = count ? await sql<{ count: string }>`select count(*) ${matching}`.execute(tx) : undefined;
        return {
          count: counted && Number(counted.rows[0].count),
          features: features.map((feature) => writeFeature(feature, geometry === 'wkt' ? 'wkt' : 'geojson')),
        };
      }),
  );

  app.post(
    `${FEATURES}/ids`,
    {
      bodyLimit,
      schema: {
        summary: 'List the ids of the features that match a filter',
        params,
        body: idQuerySchema,
        response: { 200: idPageSchema },
      },
    },
    ({ params: address, body: { filter, bbox, limit, cursor } }) =>
      readingLayer(db, address, async (tx, layer) => {
        const matching = sql.join(
          [meetsBox(layer, bbox), filterSql(layer, filter), afterCursor(layer, cursor)],
          sql` and `,
        );
        const rest = sql`where ${matching} order by ${keyOf(layer)} limit ${limit + 1}`;
        const rows = await selectRows(tx, layer, rest, { fields: [], geometry: false });
        const ids = rows.slice(0, limit).map(({ key }) => readKey(layer, key));
        return { ids, next: rows.length > limit ? rows[limit - 1].key : undefined };
      }),
  );
}
