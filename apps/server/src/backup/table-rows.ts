import { sql } from 'kysely';
import { escapeSeparators } from '../base/json-line.ts';
import type { Tx } from '../db/database.ts';
import type { TableHead } from './format.ts';

const PIECE_BYTES = 8192;
const PIECES = 1000;

/**
 * The lines of a table's rows, with how many of them begin in each part. They are fetched in pieces of a fixed greatest
 * size, so memory does not depend on how large rows are, nor on what the rows before them were like.
 */
export async function* rowLines(
  tx: Tx,
  { table, columns, types }: TableHead,
  where: string,
): AsyncGenerator<[text: string, count: number]> {
  // A backup migrates nothing, so the database may be older than this function.
  const known = await sql`select where to_regprocedure('metes.json_text(jsonb)') is not null`.execute(tx);
  const cells = columns.map((column, at) =>
    types[at] === 'jsonb' && known.rows.length > 0 ? `metes.json_text(${column})` : `${column}::text`,
  );
  await sql
    .raw(`declare backup no scroll cursor for
      select at = 1 as begins, substring(line from at for ${PIECE_BYTES}) as piece from (
        select convert_to(to_json(array[${cells.join()}]::text[])::text || chr(10), 'UTF8') as line
        from ${table} where ${where} offset 0
      ) lines, generate_series(1, length(line), ${PIECE_BYTES}) at`)
    .execute(tx);
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  for (;;) {
    const { rows } = await sql.raw<{ begins: boolean; piece: Buffer }>(`fetch ${PIECES} from backup`).execute(tx);
    if (rows.length === 0) break;
    const text = decoder.decode(Buffer.concat(rows.map(({ piece }) => piece)), { stream: true });
    yield [escapeSeparators(text), rows.filter(({ begins }) => begins).length];
  }
  await sql`close backup`.execute(tx);
}
