import { sql } from 'kysely';
import type { Sql } from './table-sql.ts';

/** The column that `measuredRows` adds. */
export const ROW_BYTES = sql.id('metes bytes');

/**
 * A subquery with the rows of the ordered query `listed`, each with its `size`, in which the row is `t`. It ends one
 * row after they reach `maxBytes`. The rest are never measured, which for a large value costs as much as reading it.
 */
export function measuredRows(listed: Sql, size: Sql, maxBytes: number): Sql {
  return sql`(
    with measured as materialized (select t.*, ${size} as ${ROW_BYTES} from (${listed}) t)
    select * from measured limit (
      select place + 1 from (
        select row_number() over w as place, sum(${ROW_BYTES}) over w as spent from measured
        window w as (rows unbounded preceding)
      ) running where spent >= ${Math.min(maxBytes, Number.MAX_SAFE_INTEGER)}::bigint limit 1))`;
}
