import type { Access, FeatureId, Properties } from '@metes/model';
import { sql } from 'kysely';
import type { Limits } from '../base/limits.ts';
import { problem } from '../base/problem.ts';
import { assertEditCount, type CommitChange } from '../commit/request.ts';
import type { Db } from '../db/database.ts';
import { readKey } from '../store/column-text.ts';
import { type Delta, readCommitDeltas, undo } from '../store/deltas.ts';
import { readImports } from '../store/imports.ts';
import type { LoggedCommit } from '../store/log.ts';
import { keysOf, readRowsByKey, toFeatures } from '../store/read-features.ts';
import { readPage } from '../store/read-page.ts';
import { noSuchFeature } from '../store/reading-layer.ts';
import { valuesOfRow } from '../store/rows.ts';
import { loadLayers, type StoredLayer } from '../store/stored-layer.ts';

function writable({ fields }: StoredLayer, properties: Properties): Properties {
  const computed = fields.filter(({ readOnly }) => readOnly).map(({ name }) => name);
  return Object.fromEntries(Object.entries(properties).filter(([name]) => !computed.includes(name)));
}

/** `deltas` are one feature's in one commit, newest first; only another program's transaction leaves several. */
function reversal(layer: StoredLayer, deltas: readonly Delta[], baseVersion: number): CommitChange {
  const target = { layer: layer.id, id: readKey(layer, deltas[0].key), baseVersion, takesBack: { from: baseVersion } };
  const before = deltas.reduce(undo, undefined);
  if (!before) return { op: 'delete', ...target };
  const { geometry, properties } = valuesOfRow(layer, before);
  return {
    op: 'update',
    ...target,
    geometry: deltas.some(({ geometryChanged }) => geometryChanged) ? geometry : undefined,
    properties: writable(layer, properties),
    restore: deltas[0].op === 'delete',
    sources: [before.texts],
  };
}

/** The changes that take a commit back. They are based on it, so later work merges with them or is a conflict. */
export async function revertChanges(
  db: Db,
  access: Access,
  { rowId, commit }: LoggedCommit,
  limits: Limits,
): Promise<CommitChange[]> {
  const size = await db
    .selectFrom('metes.changes')
    .select(({ fn }) => fn.countAll().as('count'))
    .where('commit_id', '=', rowId)
    .executeTakeFirstOrThrow();
  const imports = await readImports(db, rowId);
  assertEditCount(
    imports.reduce((sum, { count }) => sum + count, Number(size.count)),
    limits,
  );
  const changes: CommitChange[] = [];
  for (const layer of await loadLayers(db, access)) {
    const limit = imports.find(({ key }) => key === layer.key)?.count;
    for (const { id } of toFeatures(layer, limit ? (await readPage(db, layer, { limit, version: commit })).rows : []))
      changes.push({ op: 'delete', layer: layer.id, id, baseVersion: commit, takesBack: { from: commit } });
    for (const deltas of (await readCommitDeltas(db, layer, rowId)).values())
      changes.push(reversal(layer, deltas, commit));
  }
  if (changes.length === 0) throw problem('nothing_to_revert', { commit });
  return changes;
}

/** The first commit after `version` that changed the feature. */
async function nextVersion(db: Db, layer: StoredLayer, id: FeatureId, version: number): Promise<number> {
  const { rows } = await sql<{ commit: number | null }>`
    select min(k.commit) as commit from metes.changes c join metes.commits k on k.id = c.commit_id
    where c.layer_key = ${layer.key} and c.feature_id = any(${keysOf(layer, [id])}) and k.commit > ${version}`.execute(
    db,
  );
  return rows[0].commit ?? version;
}

/**
 * The change that gives a feature the values that it had as of `version` or, without one, undeletes it. It is meant to take
 * back the change that followed that version. What others have saved since then is a conflict.
 */
export async function restoreChange(
  db: Db,
  layer: StoredLayer,
  id: FeatureId,
  version?: number,
): Promise<CommitChange> {
  const rows = await readRowsByKey(db, layer, keysOf(layer, [id]), version);
  const [feature] = toFeatures(layer, rows);
  const change = { op: 'update', layer: layer.id, id, restore: true } as const;
  if (version === undefined) {
    if (feature) throw problem('not_deleted', { id });
    return { ...change, takesBack: { from: 0 } };
  }
  if (!feature) throw noSuchFeature(layer, `${id} as of commit ${version}`);
  const next = await nextVersion(db, layer, id, version);
  return {
    ...change,
    takesBack: { from: next, to: next },
    geometry: feature.geometry,
    properties: writable(layer, feature.properties),
    sources: [rows[0].texts],
  };
}
