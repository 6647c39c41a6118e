import type { Access } from '@metes/model';
import { refuse } from '@metes/refusals';
import { sql } from 'kysely';
import type { Tx } from '../../db/database.ts';
import { isSqlError, SQL_STATE } from '../../db/errors.ts';
import { writeKey } from '../../store/column-text.ts';
import { selectRows } from '../../store/rows.ts';
import { byLayer, holdLayers, loadLayers, type StoredLayer } from '../../store/stored-layer.ts';
import { columnOf, hasKeyIn, keyOf, tableOf } from '../../store/table-sql.ts';
import { isBrokenRule } from '../explain.ts';
import { batchProblem } from '../faults.ts';
import { namedParents } from '../lineage.ts';
import type { Write } from '../merge-target.ts';
import { subjectOf, type Target } from '../targets.ts';
import { type ForeignKey, foreignKeysTo } from './foreign-keys.ts';
import { type Move, moveRows, type Reference, storeMoves } from './moves.ts';

/*
 * When lot 2 is merged into lot 1, the deeds of lot 2 become those of lot 1, whatever their foreign key would do on a
 * deletion. Deeds that are features are changed by the commit itself, so they have their history. Others are moved in SQL.
 */

/** A stored feature that goes, and the one that has its ground in the end. */
interface Merger {
  readonly layer: StoredLayer;
  readonly gone: Write;
  readonly heir: string;
}

interface Succession {
  readonly gone: Write;
  readonly from: Reference;
  readonly to: Reference;
}

function findMergers(targets: readonly Target[], writes: readonly Write[]): Merger[] {
  const takers = targets.filter((target) => !target.isNew && target.steps.some(({ change }) => change.parents));
  if (takers.length === 0) return [];
  const deletes = writes.filter(({ op }) => op === 'delete');
  return byLayer(takers).flatMap(([layer, own]) => {
    const deleted = new Map(deletes.filter((write) => write.layer === layer).map((write) => [write.key, write]));
    const takerOf = new Map(own.flatMap((taker) => namedParents(taker).map((id) => [writeKey(layer, id), taker.key])));
    return [...deleted.values()].flatMap((gone) => {
      const line = new Set([gone.key]);
      for (const key of line) if (deleted.has(key)) line.add(takerOf.get(key) ?? key);
      const heir = [...line].find((key) => !deleted.has(key));
      return heir === undefined ? [] : { layer, gone, heir };
    });
  });
}

/** This lock also keeps others from adding a row that refers to a feature that is about to go. */
async function readSuccessions(tx: Tx, key: ForeignKey, mergers: readonly Merger[]): Promise<Succession[]> {
  const [{ layer }] = mergers;
  const values = key.columns.map(({ target }) => sql`${sql.id('t', target)}::text`);
  const keys = mergers.flatMap(({ gone, heir }) => [gone.key, heir]);
  const { rows } = await sql<{ key: string; reference: Reference }>`
    select ${keyOf(layer)}::text as key, array[${sql.join(values)}] as reference from ${tableOf(layer)} t
    where ${hasKeyIn(layer, keys)} order by ${keyOf(layer)} for update`.execute(tx);
  const references = new Map(rows.map((row) => [row.key, row.reference]));
  return mergers.flatMap(({ gone, heir }) => {
    const from = references.get(gone.key);
    const to = references.get(heir);
    return from && to && !from.includes(null) ? { gone, from, to } : [];
  });
}

function cannotMove({ gone }: Succession, { table }: ForeignKey, cause: string): Error {
  const refusal = refuse('broken_reference.merge', { id: gone.key, table, cause });
  return batchProblem(subjectOf(gone.layer, gone.steps[gone.steps.length - 1]), refusal);
}

/** The layer of the table that refers, and its name for each column, if a commit can write those. */
function referringFields(key: ForeignKey, layers: readonly StoredLayer[]): [StoredLayer, string[]] | undefined {
  const layer = layers.find(({ mapping }) => mapping.schema === key.schema && mapping.table === key.table);
  if (!layer || layer.readOnlyReason || key.columns.some(({ name }) => name === layer.mapping.key.name))
    return undefined;
  const known = Object.entries(layer.mapping.columns);
  const names = key.columns.flatMap((column) => known.find(([, { name }]) => name === column.name)?.[0] ?? []);
  return names.length === key.columns.length ? [layer, names] : undefined;
}

/** `writes` with the referring features changed too, both the stored ones and those that the batch itself writes. */
async function withReferrers(
  tx: Tx,
  [layer, names]: [StoredLayer, string[]],
  key: ForeignKey,
  successions: readonly Succession[],
  writes: readonly Write[],
): Promise<Write[]> {
  const byReference = new Map(successions.map((each) => [JSON.stringify(each.from), each]));
  const firsts = successions.map(({ from }) => from[0]);
  const rest = sql`where ${columnOf(layer, names[0])} = any(${firsts}::text[]::${sql.raw(key.columns[0].type)}[])
    order by ${keyOf(layer)} for no key update`;
  const fields = names.map((name) => ({ name, type: 'text' as const }));
  const stored = new Map(
    (await selectRows(tx, layer, rest, { fields, geometry: false })).map((row) => [row.key, row.texts]),
  );
  const moved = (write: Write): Write | undefined => {
    const before = stored.get(write.key);
    const now = { ...before, ...write.texts };
    const succession = byReference.get(JSON.stringify(names.map((name) => now[name])));
    if (!succession || write.op === 'delete') return undefined;
    if (succession.to.includes(null))
      throw cannotMove(succession, key, 'The merged feature has no value for them to refer to.');
    const texts = { ...write.texts, ...Object.fromEntries(names.map((name, at) => [name, succession.to[at]])) };
    const oldTexts = write.op === 'update' ? { ...before, ...write.oldTexts } : undefined;
    return { ...write, texts, oldTexts, steps: write.steps.length > 0 ? write.steps : succession.gone.steps };
  };
  const written = new Set(writes.filter((write) => write.layer.key === layer.key).map((write) => write.key));
  const others = [...stored.keys()].filter((each) => !written.has(each));
  return [
    ...writes.map((write) => (write.layer.key === layer.key && moved(write)) || write),
    ...others.flatMap((each) => moved({ layer, key: each, isNew: false, steps: [], op: 'update', texts: {} }) ?? []),
  ];
}

async function moveAll(tx: Tx, commitId: string, key: ForeignKey, successions: readonly Succession[]): Promise<Move[]> {
  const moves: Move[] = [];
  for (const succession of successions) {
    const { from, to } = succession;
    const move = await moveRows(tx, commitId, key, from, to).catch((error) => {
      if (!isBrokenRule(error) && !isSqlError(error, SQL_STATE.insufficientPrivilege)) throw error;
      throw cannotMove(succession, key, `${error.message}.`);
    });
    if (move && to.includes(null))
      throw cannotMove(succession, key, 'The merged feature has no value for them to refer to.');
    if (move) moves.push(move);
  }
  return moves;
}

/** Hands what refers to a feature that is merged away to the one that remains. Returns all that is to be written. */
export async function followMerges(
  tx: Tx,
  access: Access,
  commitId: string,
  targets: readonly Target[],
  given: readonly Write[],
): Promise<readonly Write[]> {
  let writes = given;
  const moves: Move[] = [];
  for (const [layer, mergers] of byLayer(findMergers(targets, given))) {
    for (const key of await foreignKeysTo(tx, layer)) {
      const successions = await readSuccessions(tx, key, mergers);
      if (successions.length === 0) continue;
      if (!key.mayMove) {
        if (key.acts)
          throw cannotMove(successions[0], key, "Metes's database user may not read and update that table.");
        continue;
      }
      const referring = referringFields(key, await loadLayers(tx, access));
      if (!referring) {
        moves.push(...(await moveAll(tx, commitId, key, successions)));
        continue;
      }
      // Writes are grouped by the very object that is their layer.
      const [held] = await holdLayers(tx, access, [referring[0].id]);
      const child = writes.find((write) => write.layer.key === held.key)?.layer ?? held;
      writes = await withReferrers(tx, [child, referring[1]], key, successions, writes);
    }
  }
  await storeMoves(tx, commitId, moves);
  return writes;
}
