import type { FieldValues } from '@metes/api/query';
import { compareValues, type Field } from '@metes/model';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { readValue } from './column-text.ts';
import { measuredRows, ROW_BYTES } from './measured-rows.ts';
import { takeWithin } from './row-sizes.ts';
import type { StoredLayer } from './stored-layer.ts';
import { tableOf, valueSql } from './table-sql.ts';

const MOST_VALUES = 100;
const HUNDREDTHS = Array.from({ length: 101 }, (_, at) => at / 100);

/** What a style needs to sort features into classes. */
export async function summarizeField(db: Db, layer: StoredLayer, field: Field, maxBytes: number): Promise<FieldValues> {
  const column = valueSql(layer, field);
  const commonest = sql`select value, count(*) from (select ${column} as value from ${tableOf(layer)} t) each
    group by value order by count(*) desc, value limit ${MOST_VALUES + 1}`;
  const text = field.type === 'json' ? sql`metes.json_text(value)` : sql`value::text`;
  const { rows } = await sql<{ text: string | null; count: string; bytes: number }>`
    select ${text} as text, count, ${ROW_BYTES} as bytes
    from ${measuredRows(commonest, sql`coalesce(octet_length(${text}), 0)`, maxBytes)} t`.execute(db);
  const values = takeWithin(rows, maxBytes)
    .slice(0, MOST_VALUES)
    .map(({ text, count }) => ({ value: readValue(field, text), count: Number(count) }))
    .sort(({ value: a }, { value: b }) =>
      a === null || b === null ? (a === null ? 1 : -1) : compareValues(field, a, b),
    );
  const more = rows.length > values.length;
  if (field.type !== 'integer' && field.type !== 'real') return { values, more, quantiles: null };
  const spread = await sql<Pick<FieldValues, 'quantiles'>>`
    select percentile_disc(${HUNDREDTHS}::float8[]) within group (order by ${column})::float8[] as quantiles
    from ${tableOf(layer)} t where abs(${column}::numeric) < 1e300`.execute(db);
  return { values, more, quantiles: spread.rows[0].quantiles };
}
