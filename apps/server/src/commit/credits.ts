import type { Access } from '@metes/model';
import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import type { Write } from './merge-target.ts';

/** Notes who wrote what, where someone saves the edits of others. */
export async function writeCredits(
  tx: Tx,
  { username }: Access,
  commitId: string,
  writes: readonly Write[],
): Promise<void> {
  const credits: { layer: number; key: string; field: string | null; author: string }[] = [];
  for (const { layer, key, steps } of writes) {
    const { authors } = steps[0].change;
    if (!authors) continue;
    const isShared = authors.geometry.some((author) => author !== username);
    for (const author of isShared ? authors.geometry : []) credits.push({ layer: layer.key, key, field: null, author });
    for (const [field, author] of authors.fields)
      if (author !== username) credits.push({ layer: layer.key, key, field, author });
  }
  if (credits.length === 0) return;
  await sql`insert into metes.credits select layer, key, ${commitId}::bigint, field, author
    from json_to_recordset(${JSON.stringify(credits)}) as r(layer integer, key text, field text, author text)`.execute(
    tx,
  );
  const coauthors = [...new Set(credits.map(({ author }) => author))].filter((author) => author !== username);
  await sql`update metes.commits set coauthors = ${coauthors} where id = ${commitId}`.execute(tx);
}
