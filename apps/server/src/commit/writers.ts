import type { Conflict } from '@metes/api/commits';
import type { Geometry } from '@metes/geometry';
import { equalGeometries, parseWkb } from '@metes/geometry';
import type { Change } from '@metes/model';
import { vertexKeys } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import { newestChange } from '../store/deltas.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { byLayer } from '../store/stored-layer.ts';
import type { Replaced } from './replaced.ts';
import { fieldOf, takesBackOf } from './replaced.ts';

/* Who wrote a value that is about to be replaced. The history tells, with the credits of shared saves. */

/** A geometry is followed back through at most so many changes. */
const MOST_STEPS_BACK = 100;

export type Origin = Pick<Conflict, 'commit' | 'author' | 'time' | 'message'>;

export interface Traced extends Replaced {
  /** One for each author who loses something, the latest first. Empty if the history does not know any. */
  readonly origins: readonly Origin[];
}

/** One change in the history. */
interface Writing {
  readonly id: string;
  readonly op: Change['op'];
  /** The geometry before it. */
  readonly wkb: Uint8Array | null;
  readonly commit: number | null;
  readonly time: Date;
  readonly message: string;
  readonly authors: readonly string[];
}

/** A geometry as it is being followed back. */
interface Search {
  readonly replaced: Replaced;
  readonly origins: Origin[];
  /** The change that was looked at last, and the geometry before it. */
  before: string | null;
  geometry: Geometry | null;
  /** The latest change, in case none is found to lose anything. */
  latest?: Writing;
}

/** Whether it stands for all values of a feature, so that whoever wrote any of them loses something. */
function goesWhole(replaced: Replaced): boolean {
  const { cause, values, steps } = replaced;
  return (
    cause !== undefined || (values.kind === 'geometry' && steps[0].change.op === 'delete' && !!takesBackOf(replaced))
  );
}

/** For each search, the newest change that wrote its value and is older than `before`. */
async function readWritings(tx: Tx, layer: StoredLayer, searches: readonly Search[]): Promise<(Writing | undefined)[]> {
  const wroteIt = sql`c.id < coalesce(w.before::bigint, c.id + 1) and case w.kind when 'any' then true
    when 'deleted' then c.op = 'delete' when 'geometry' then c.op = 'insert' or c.geometry_changed
    else c.op = 'insert' or c.old_values ? w.field end`;
  const lists = [
    searches.map(({ replaced }) => replaced.key),
    searches.map(({ replaced }) => (replaced.cause ? 'any' : replaced.values.kind)),
    searches.map(({ replaced }) => fieldOf(replaced.values)),
    searches.map(({ before }) => before),
    searches.map(({ replaced }) => (goesWhole(replaced) ? 'whole' : null)),
  ];
  const change = newestChange(
    layer,
    sql`c.id, c.op, c.commit_id, case when w.kind = 'geometry' then c.old_geometry end as wkb`,
    wroteIt,
  );
  const { rows } = await sql<Writing>`
    select c.id, c.op, c.wkb, k.commit, k.time, k.message, coalesce((
      select array_agg(distinct author) || case when w.whole is not null then array[k.author] end from metes.credits
      where layer_key = ${layer.key} and feature_id = w.key and commit_id = k.id
        and (w.whole is not null or field is not distinct from w.field) having count(*) > 0
    ), array[k.author]) as authors
    from unnest(${sql.join(lists.map((list) => sql`${list}::text[]`))}) with ordinality w(key, kind, field, before, whole, place)
    left join lateral ${change} c on true
    left join lateral (select * from metes.commits where id = c.commit_id offset 0) k on true
    order by w.place`.execute(tx);
  return rows.map((row) => (row.time ? row : undefined));
}

/** Whether `result` takes away a vertex that a change gave and `stored` still has, or brings back one that it took away. */
function losesIn(
  change: { before: Geometry | null; after: Geometry | null },
  stored: Geometry | null,
  result: Geometry | null | undefined,
): boolean {
  if (!result || !stored) return true;
  const [before, after, now, next] = [change.before, change.after, stored, result].map(vertexKeys);
  const isTakenAway = (place: string): boolean => !before.has(place) && now.has(place) && !next.has(place);
  const isBroughtBack = (place: string): boolean => !after.has(place) && !now.has(place) && next.has(place);
  return [...after].some(isTakenAway) || [...before].some(isBroughtBack);
}

function credit({ origins }: Search, { commit, time, message, authors }: Writing): void {
  for (const author of authors) {
    if (!origins.some((each) => each.author === author))
      origins.push({ commit, author, time: time.toISOString(), message });
  }
}

/** True if older changes have to be looked at too. */
function stepBack(search: Search, writing: Writing): boolean {
  const { values, result, cause } = search.replaced;
  const isFirst = search.latest === undefined;
  search.latest ??= writing;
  if (values.kind !== 'geometry' || cause) return false;
  const parsed = writing.wkb && parseWkb(writing.wkb);
  const before = isRefusal(parsed) ? null : parsed;
  const from = takesBackOf(search.replaced)?.from;
  if (from !== undefined && (writing.commit ?? from) < from) return false;
  const isLast =
    writing.op === 'insert' || (from === undefined ? equalGeometries(before, values.base) : writing.commit === from);
  if (isFirst && isLast) return false;
  if (losesIn({ before, after: search.geometry }, values.theirs, result)) credit(search, writing);
  search.before = writing.id;
  search.geometry = before;
  return !isLast;
}

/** In the order of the batch. */
export async function traceWriters(tx: Tx, replaced: readonly Replaced[]): Promise<Traced[]> {
  const traced: Traced[] = [];
  for (const [layer, own] of byLayer(replaced)) {
    const searches = own.map(
      (each): Search => ({
        replaced: each,
        origins: [],
        before: null,
        geometry: each.values.kind === 'geometry' ? each.values.theirs : null,
      }),
    );
    let open = searches;
    for (let step = 0; step < MOST_STEPS_BACK && open.length > 0; step++) {
      const writings = await readWritings(tx, layer, open);
      open = open.filter((search, at) => writings[at] && stepBack(search, writings[at]));
    }
    for (const search of searches) {
      if (search.origins.length === 0 && search.latest) credit(search, search.latest);
      traced.push({ ...search.replaced, origins: search.origins });
    }
  }
  return traced.sort((a, b) => a.steps[0].edit - b.steps[0].edit);
}
