import type { Lineage } from '@metes/api/history';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { readKey } from '../store/column-text.ts';
import type { StoredLayer } from '../store/stored-layer.ts';

/** Oldest first. */
export async function readLineage(db: Db, layer: StoredLayer, key: string): Promise<Lineage> {
  const relatives = async (own: string, other: string): Promise<Lineage['parents']> => {
    const { rows } = await sql<{ key: string; commit: number }>`
      select ${sql.id(other)} as key, k.commit from metes.lineage l join metes.commits k on k.id = l.commit_id
      where layer_key = ${layer.key} and ${sql.id(own)} = ${key}
      order by k.commit, length(${sql.id(other)}), ${sql.id(other)} collate "C"`.execute(db);
    return rows.map(({ key: relative, commit }) => ({ id: readKey(layer, relative), commit }));
  };
  return { parents: await relatives('child_id', 'parent_id'), children: await relatives('parent_id', 'child_id') };
}
