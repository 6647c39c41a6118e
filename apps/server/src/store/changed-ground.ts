import { type Box, unionOfAllBoxes } from '@metes/geometry';
import { type Access, groupBy } from '@metes/model';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';

/** Boxes of layers, each in its own CRS, as a commit left them. */
export interface Watch {
  readonly since: number;
  readonly area: readonly { readonly layer: string; readonly box: Box }[];
  /** Changes of fields alone do not count. */
  readonly shapesOnly?: boolean;
}

/** Comparing more pairs of boxes than this would take longer than supposing that they meet. */
const MOST_BOXES = 200;

function coarsely(area: Watch['area']): Watch['area'] {
  const own = groupBy(area, ({ layer }) => layer);
  return Array.from(own, ([layer, needs]) => ({ layer, box: unionOfAllBoxes(needs.map(({ box }) => box)) as Box }));
}

/** The newest later commit that has changed a feature there, if one has. */
export async function findChangeIn(db: Db, { project }: Access, watch: Watch): Promise<number | undefined> {
  const area = watch.area.length > MOST_BOXES ? coarsely(watch.area) : watch.area;
  if (area.length === 0) return undefined;
  const corners = [0, 1, 2, 3].map((at) => sql`${area.map(({ box }) => box[at])}::float8[]`);
  const { rows } = await sql<{ commit: number }>`
    with watched as materialized (
      select l.key, b.* from unnest(${area.map(({ layer }) => layer)}::text[], ${sql.join(corners)}) b(id, west, south, east, north)
      join metes.layers l on l.project_id = ${project} and l.id = b.id
    )
    select k.commit from metes.commits k where k.project_id = ${project} and k.commit > ${watch.since} and exists (
      select from (select * from metes.changes where commit_id = k.id offset 0) c join watched w on w.key = c.layer_key
      where c.min_x <= w.east and c.max_x >= w.west and c.min_y <= w.north and c.max_y >= w.south
        and ${watch.shapesOnly ? sql`(c.geometry_changed or c.op <> 'update')` : sql`true`}
    ) order by k.commit desc limit 1`.execute(db);
  return rows[0]?.commit;
}
