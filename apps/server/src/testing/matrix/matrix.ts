import { formatWkb } from '@metes/geometry';
import type { Value } from '@metes/model';
import { equalValues, type Feature, type Layer } from '@metes/model';
import { sql } from 'kysely';
import { geometryOf } from '../teammate.ts';
import type { TestServer } from '../test-server.ts';
import { createTestTables } from '../test-tables.ts';
import { AWKWARD_COLUMNS, AWKWARD_LINES, awkwardRows } from './awkward-values.ts';

type Tables = Awaited<ReturnType<typeof createTestTables>>;
export type Row = Record<string, unknown>;

/** The layer `lines` holds awkward values under the keys from 1, and the layer `twin` is like it but empty. */
export interface Matrix extends Tables {
  readonly layer: Layer;
  readonly twin: Layer;
  /** As the page has them. */
  readonly given: readonly Feature[];
  /** As PostgreSQL spells them, in order of key, and the geometry as WKB. */
  stored(table?: string): Promise<Row[]>;
  /** The values of the fields, and the geometry as WKT. */
  shown(layer: string): Promise<Row[]>;
}

const DEFINITION = `(pipe_no serial primary key, ${AWKWARD_COLUMNS.map(({ name, type }) => `"${name}" ${type}`).join()},
  geom geometry(LineStringZM, 4326))`;

export async function createMatrix(seed: number, on?: TestServer): Promise<Matrix> {
  const tables = await createTestTables(`create table @lines ${DEFINITION}; create table @twin ${DEFINITION}`, on);
  const { schema, server, features } = tables;
  const rows = awkwardRows(seed).map((row, at) => {
    const wkb = formatWkb(geometryOf(AWKWARD_LINES[(at + seed) % AWKWARD_LINES.length]));
    return sql`(default, ${sql.join(row)}, ST_GeomFromWKB(${Buffer.from(wkb)}, 4326))`;
  });
  await sql`insert into ${sql.id(schema, 'lines')} values ${sql.join(rows)}`.execute(server.services.db);
  const layer = await tables.attach('lines');
  const twin = await tables.attach('twin');
  const columns = sql.join(AWKWARD_COLUMNS.map(({ name }) => sql`${sql.id(name)}::text`));
  return {
    ...tables,
    layer,
    twin,
    given: (await features('lines')).map((feature: Feature & { geometry: string }) => ({
      ...feature,
      geometry: geometryOf(feature.geometry),
    })),
    async stored(table = 'lines') {
      const found = await sql<Row>`select ${columns}, encode(ST_AsBinary(geom), 'hex') as geometry
        from ${sql.id(schema, table)} order by pipe_no`.execute(server.services.db);
      return found.rows;
    },
    shown: async (id) => (await features(id)).map(({ properties, geometry }: Feature) => ({ ...properties, geometry })),
  };
}

/** Each value that differs, as a sentence, but for those that `isNamed` says the user was told of. */
export function differences(
  before: readonly Row[],
  after: readonly Row[],
  isNamed = (_name: string, _row: number) => false,
): string[] {
  if (before.length !== after.length) return [`${before.length} rows became ${after.length}`];
  return before.flatMap((row, at) =>
    Object.keys(row).flatMap((name) => {
      const isSame = equalValues(row[name] as Value, after[at][name] as Value);
      return isSame || isNamed(name, at)
        ? []
        : `${name}: ${JSON.stringify(row[name])} became ${JSON.stringify(after[at][name])}`;
    }),
  );
}
