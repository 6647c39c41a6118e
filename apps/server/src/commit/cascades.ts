import type { Access } from '@metes/model';
import { featureKey } from '@metes/model';
import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import { readKey } from '../store/column-text.ts';
import { readVersions } from '../store/deltas.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { byLayer, loadLayers } from '../store/stored-layer.ts';
import { columnOf, hasKeyIn, keyOf, tableOf } from '../store/table-sql.ts';
import { splitOrMerged } from './merge.ts';
import type { Write } from './merge-target.ts';
import type { Replaced } from './replaced.ts';
import { idOf } from './targets.ts';

/* A foreign key with ON DELETE CASCADE or SET NULL changes rows that the author of a delete may never have seen. */

/** A row that goes, with the delete of the batch that it goes by. */
interface Doomed {
  readonly layer: StoredLayer;
  readonly key: string;
  readonly root: Write;
}

function seenBy({ steps }: Write): number | undefined {
  const { seenAt, baseVersion } = steps[steps.length - 1].change;
  return seenAt ?? baseVersion;
}

/** PostgreSQL's letter for what the field's foreign key does on a delete, if it changes the row: `c` deletes it. */
async function actionOf(tx: Tx, { mapping }: StoredLayer, field: string): Promise<string | undefined> {
  const { rows } = await sql<{ action: string }>`
    select confdeltype as action from pg_constraint join pg_attribute on attrelid = conrelid and conkey = array[attnum]
    where contype = 'f' and confdeltype in ('c', 'n', 'd') and attname = ${mapping.columns[field].name}
      and conrelid = to_regclass(format('%I.%I', ${mapping.schema}::text, ${mapping.table}::text))`.execute(tx);
  return rows[0]?.action;
}

/** The rows that refer to the keys by `field`. Until the transaction ends they stay so, and no others come to. */
async function lockChildren(
  tx: Tx,
  parent: StoredLayer,
  keys: readonly string[],
  child: StoredLayer,
  field: string,
): Promise<{ key: string; parent: string }[]> {
  await sql`select from ${tableOf(parent)} t where ${hasKeyIn(parent, keys)} order by ${keyOf(parent)} for update`.execute(
    tx,
  );
  const { rows } = await sql<{ key: string; parent: string }>`
    select ${keyOf(child)}::text as key, ${columnOf(child, field)}::text as parent from ${tableOf(child)} t
    where ${columnOf(child, field)} in (select ${keyOf(parent)} from ${tableOf(parent)} t where ${hasKeyIn(parent, keys)})
    order by ${keyOf(child)} for update`.execute(tx);
  return rows;
}

/** The rows of the project's layers that the batch's deletes would delete or empty, and that are newer than their authors saw. */
export async function findCascades(tx: Tx, access: Access, writes: readonly Write[]): Promise<Replaced[]> {
  // What referred to a feature that is merged away is pointed at the one that stays.
  const merged = new Map(byLayer(writes).map(([layer, own]) => [layer, splitOrMerged(own)]));
  let doomed = writes.flatMap((root): Doomed[] =>
    root.op === 'delete' && seenBy(root) !== undefined && !merged.get(root.layer)?.has(root.key)
      ? [{ layer: root.layer, key: root.key, root }]
      : [],
  );
  if (doomed.length === 0) return [];
  const layers = await loadLayers(tx, access);
  const reached = new Set(
    writes.filter(({ op }) => op === 'delete').map(({ layer, key }) => featureKey(layer.id, key)),
  );
  const rewritten = new Set(
    writes.flatMap(({ layer, key, texts }) =>
      Object.keys(texts).map((name) => `${featureKey(layer.id, key)}\n${name}`),
    ),
  );
  const found: Replaced[] = [];
  while (doomed.length > 0) {
    const next: Doomed[] = [];
    for (const [parent, own] of byLayer(doomed)) {
      const roots = new Map(own.map(({ key, root }) => [key, root]));
      const links = layers.flatMap((layer) =>
        layer.fields.filter(({ references }) => references === parent.id).map(({ name }) => ({ layer, field: name })),
      );
      for (const { layer, field } of links) {
        const action = await actionOf(tx, layer, field);
        const children = action ? await lockChildren(tx, parent, [...roots.keys()], layer, field) : [];
        const versions = await readVersions(
          tx,
          layer,
          children.map(({ key }) => key),
        );
        for (const { key, parent: parentKey } of children) {
          const name = featureKey(layer.id, key);
          const root = roots.get(parentKey);
          if (!root || reached.has(name) || rewritten.has(`${name}\n${field}`)) continue;
          if (action === 'c' && reached.add(name)) next.push({ layer, key, root });
          if ((versions.get(key) ?? 0) <= (seenBy(root) ?? 0)) continue;
          const values = {
            kind: 'attribute',
            field,
            base: null,
            theirs: readKey(parent, parentKey),
            mine: null,
          } as const;
          found.push({
            layer,
            key,
            isNew: false,
            steps: root.steps,
            values,
            isConflict: true,
            cause: { layer: root.layer.id, id: idOf(root) },
          });
        }
      }
    }
    doomed = next;
  }
  return found;
}
