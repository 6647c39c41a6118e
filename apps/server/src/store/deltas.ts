import { type Change, groupBy } from '@metes/model';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import type { Texts } from './column-text.ts';
import { importCommit } from './imports.ts';
import type { Row } from './rows.ts';
import type { StoredLayer } from './stored-layer.ts';
import type { Sql } from './table-sql.ts';

/** What it takes to undo one change of one feature. */
export interface Delta {
  readonly key: string;
  /** Null for a change by another program that is not numbered yet, and so later than all others. */
  readonly commit: number | null;
  readonly op: Change['op'];
  readonly texts: Texts | null;
  readonly geometryChanged: boolean;
  readonly wkb: Uint8Array | null;
}

/* A subquery and not a join, so that the plan walks a feature's changes newest first and stops early. */
export const COMMIT_OF_CHANGE = sql`(select commit from metes.commits where id = c.commit_id)`;

const DELTA = sql`c.feature_id as key, ${COMMIT_OF_CHANGE} as commit, c.op, c.old_values as texts,
  c.geometry_changed as "geometryChanged", c.old_geometry as wkb`;

/** `columns` of the newest change `c` of the feature `w.key` that meets `condition`. */
export function newestChange(layer: StoredLayer, columns: Sql, condition: Sql = sql`true`): Sql {
  return sql`(select ${columns} from metes.changes c
    where c.layer_key = ${layer.key} and c.feature_id = w.key and ${condition} order by c.id desc limit 1)`;
}

/** The commit that last changed each feature, up to `atMost`; 0 if none did. */
export async function readVersions(
  db: Db,
  layer: StoredLayer,
  keys: readonly string[],
  atMost = 2 ** 31 - 1,
): Promise<Map<string, number>> {
  if (keys.length === 0) return new Map();
  const version = newestChange(layer, COMMIT_OF_CHANGE, sql`${COMMIT_OF_CHANGE} <= ${atMost}`);
  const { rows } = await sql<{ versions: number[] }>`
    select json_agg(coalesce(${version}, ${importCommit(layer)}, 0) order by place) as versions
    from unnest(${keys}::text[]) with ordinality w(key, place)`.execute(db);
  return new Map(keys.map((key, at) => [key, rows[0].versions[at]]));
}

function byFeature(rows: readonly Delta[]): Map<string, Delta[]> {
  return groupBy(rows, ({ key }) => key);
}

/** Each feature's changes after the commit given for it, newest first. Features without any are left out. */
export async function readDeltas(
  db: Db,
  layer: StoredLayer,
  after: ReadonlyMap<string, number>,
): Promise<Map<string, Delta[]>> {
  if (after.size === 0) return new Map();
  const lastSeen = newestChange(layer, sql`c.id`, sql`${COMMIT_OF_CHANGE} <= w.version`);
  const { rows } = await sql<Delta>`
    select later.* from unnest(${[...after.keys()]}::text[], ${[...after.values()]}::integer[]) w(key, version), lateral (
      select ${DELTA} from metes.changes c
      where c.layer_key = ${layer.key} and c.feature_id = w.key and c.id > coalesce(${lastSeen}, 0) order by c.id desc
    ) later`.execute(db);
  return byFeature(rows);
}

/** Each feature's changes in one commit, newest first. */
export async function readCommitDeltas(db: Db, layer: StoredLayer, commitId: string): Promise<Map<string, Delta[]>> {
  const { rows } = await sql<Delta>`
    select ${DELTA} from metes.changes c where c.commit_id = ${commitId} and c.layer_key = ${layer.key} order by c.id desc
  `.execute(db);
  return byFeature(rows);
}

/** Those of the features that are deleted, as they last were. */
export async function readDeleted(db: Db, layer: StoredLayer, keys: readonly string[]): Promise<Map<string, Row>> {
  if (keys.length === 0) return new Map();
  const { rows } = await sql<Delta>`
    select last.* from unnest(${keys}::text[]) w(key), lateral ${newestChange(layer, DELTA)} last
    where last.op = 'delete'`.execute(db);
  return new Map(rows.map(({ key, wkb, texts }) => [key, { key, wkb, texts: texts ?? {} }]));
}

/** The feature before `delta`; undefined if there was none. */
export function undo(
  row: Row | undefined,
  { key, op, texts, geometryChanged, wkb }: Omit<Delta, 'commit'>,
): Row | undefined {
  if (op === 'insert') return undefined;
  if (op === 'delete') return { key, wkb, texts: texts ?? {} };
  return { key, wkb: geometryChanged ? wkb : (row?.wkb ?? null), texts: { ...row?.texts, ...texts } };
}
