import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import { type Delta, readDeleted, readDeltas } from '../store/deltas.ts';
import { type Row, type Selection, selectRows } from '../store/rows.ts';
import { byLayer, type StoredLayer } from '../store/stored-layer.ts';
import { hasKeyIn, keyOf } from '../store/table-sql.ts';
import type { Target } from './targets.ts';

/** The first half of the advisory lock on a layer's missing rows; the layer's key is the second. */
const MISSING_ROWS_LOCK = 0x6d657465;

/** By key. Rows hold only the fields and geometry that the batch speaks of. */
export interface Locked {
  readonly rows: ReadonlyMap<string, Row>;
  readonly deleted: ReadonlyMap<string, Row>;
  /** Since the oldest `baseVersion` that the batch gives for the feature. */
  readonly deltas: ReadonlyMap<string, readonly Delta[]>;
}

/** Up to this many features, looking each one up is as quick as ruling any out. */
const FEW = 100;

/** Those of `bases` that a later commit touched or, if finding that out would cost more than it saves, all of them. */
async function mayHaveChanged(
  tx: Tx,
  layer: StoredLayer,
  bases: ReadonlyMap<string, number>,
): Promise<ReadonlyMap<string, number>> {
  if (bases.size <= FEW) return bases;
  const oldest = [...bases.values()].reduce((a, b) => Math.min(a, b));
  const { rows } = await sql<{ key: string | null }>`
    select c.key from metes.commits k, lateral (
      select case when layer_key = ${layer.key} then feature_id end as key from metes.changes where commit_id = k.id offset 0
    ) c where k.project_id = ${layer.project} and (k.commit > ${oldest} or k.commit is null) limit ${bases.size}`.execute(
    tx,
  );
  if (rows.length === bases.size) return bases;
  const touched = new Set(rows.map(({ key }) => key));
  return new Map([...bases].filter(([key]) => touched.has(key)));
}

async function lockRows(tx: Tx, layer: StoredLayer, targets: readonly Target[]): Promise<Locked> {
  const keys: string[] = [];
  const named = new Set<string>();
  const bases = new Map<string, number>();
  let needsAll = targets.some(({ steps }) => steps.some(({ change }) => change.parents));
  let geometry = false;
  for (const { key, isNew, steps } of targets) {
    if (isNew) continue;
    keys.push(key);
    for (const { change } of steps) {
      const { baseVersion } = change;
      if (baseVersion !== undefined) bases.set(key, Math.min(baseVersion, bases.get(key) ?? baseVersion));
      needsAll ||= change.op === 'delete';
      if (change.op === 'delete') continue;
      geometry ||= change.geometry !== undefined;
      for (const name in change.properties) named.add(name);
    }
  }
  const selection: Selection = needsAll ? {} : { geometry, fields: layer.fields.filter(({ name }) => named.has(name)) };
  const rows = new Map<string, Row>();
  const lockKeys = async (wanted: string[]): Promise<string[]> => {
    if (wanted.length === 0) return wanted;
    const rest = sql`where ${hasKeyIn(layer, wanted)} order by ${keyOf(layer)} for no key update`;
    for (const row of await selectRows(tx, layer, rest, selection)) rows.set(row.key, row);
    return wanted.filter((key) => !rows.has(key));
  };
  const missing = await lockKeys(keys);
  // A row that is gone cannot be locked, and two commits may both be about to bring it back.
  if (missing.length > 0) await sql`select pg_advisory_xact_lock(${MISSING_ROWS_LOCK}, ${layer.key})`.execute(tx);
  const deleted = await readDeleted(tx, layer, await lockKeys(missing));
  // In a statement of its own, after the locks, so that it sees the commits that they waited for.
  return { rows, deleted, deltas: await readDeltas(tx, layer, await mayHaveChanged(tx, layer, bases)) };
}

export interface LockedLayer extends Locked {
  readonly targets: readonly Target[];
}

/** Locks the stored features among `targets`, layer by layer, and reads what merging them takes. */
export async function lock(tx: Tx, targets: readonly Target[]): Promise<LockedLayer[]> {
  const layers: LockedLayer[] = [];
  for (const [layer, own] of byLayer(targets)) layers.push({ ...(await lockRows(tx, layer, own)), targets: own });
  return layers;
}
