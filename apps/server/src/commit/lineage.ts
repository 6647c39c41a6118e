import { type FeatureId, lastingParents } from '@metes/model';
import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import { writeKey } from '../store/column-text.ts';
import { byLayer, type StoredLayer } from '../store/stored-layer.ts';
import type { Target } from './targets.ts';

export function namedParents({ steps }: Target): FeatureId[] {
  return steps.flatMap(({ change }) => change.parents ?? []);
}

function isDeleted({ steps }: Target): boolean {
  return steps.at(-1)?.change.op === 'delete';
}

/** The keys of each feature of one layer and of a parent of it. */
function pairsOf(layer: StoredLayer, targets: readonly Target[]): [child: string, parent: string][] {
  const added = new Map(targets.filter(({ isNew }) => isNew).map((target) => [target.steps[0].change.id, target]));
  const unsavedParents = (id: FeatureId): FeatureId[] | undefined => {
    const parent = added.get(id);
    return parent && isDeleted(parent) ? namedParents(parent) : undefined;
  };
  return targets
    .filter((target) => !isDeleted(target))
    .flatMap((child) =>
      lastingParents(namedParents(child), unsavedParents).flatMap((id): [string, string][] => {
        const parent = added.get(id)?.key ?? writeKey(layer, id);
        return parent === undefined || parent === child.key ? [] : [[child.key, parent]];
      }),
    );
}

export async function writeLineage(tx: Tx, commitId: string, targets: readonly Target[]): Promise<void> {
  if (!targets.some(({ steps }) => steps.some(({ change }) => change.op !== 'delete' && change.parents))) return;
  for (const [layer, own] of byLayer(targets)) {
    const pairs = pairsOf(layer, own);
    if (pairs.length === 0) continue;
    await sql`insert into metes.lineage (layer_key, commit_id, child_id, parent_id)
      select ${layer.key}::integer, ${commitId}::bigint, pair ->> 0, pair ->> 1
      from json_array_elements(${JSON.stringify(pairs)}) pair on conflict do nothing`.execute(tx);
  }
}
