import { isRefusal } from '@metes/geometry';
import {
  ALL_CAPABILITIES,
  changeRefusal,
  type FeatureId,
  featureKey,
  isBatchId,
  type Refusal,
  type Role,
} from '@metes/model';
import { groupBy } from '../base/group-by.ts';
import type { Tx } from '../db/database.ts';
import { readKey, writeKey } from '../store/column-text.ts';
import { holdLayers, type StoredLayer } from '../store/stored-layer.ts';
import { allocateKeys, chosenKey, keyChangeRefusal, keyField } from './new-keys.ts';
import { type CommitChange, type CommitRequest, Faults } from './request.ts';

export interface Step {
  /** The index in the batch. */
  readonly edit: number;
  change: CommitChange;
}

/** One feature, with all that a batch does to it. */
export interface Target {
  readonly layer: StoredLayer;
  /** As the key column spells it. */
  key: string;
  readonly isNew: boolean;
  readonly steps: Step[];
}

export function subjectOf(layer: StoredLayer, { edit, change }: Step): { edit: number; layer: string; id?: FeatureId } {
  return { edit, layer: layer.id, id: change.id === '' ? undefined : change.id };
}

export function idOf({ layer, key }: Target): FeatureId {
  return readKey(layer, key);
}

/** In order of layer, which is also the order of locking. */
export function byLayer<T extends { readonly layer: StoredLayer }>(items: readonly T[]): [StoredLayer, T[]][] {
  return [...groupBy(items, ({ layer }) => layer)].sort(([a], [b]) => a.key - b.key);
}

function refusalOf(role: Role, layer: StoredLayer, change: CommitChange): Refusal | null {
  // Which capability a restore needs shows only once its row is read, and is checked then.
  return changeRefusal(role, change.restore ? { ...layer, capabilities: ALL_CAPABILITIES } : layer, change);
}

/** Groups the changes by feature and checks the right to make each. An insert that nothing names may have the id "". */
export async function findTargets(tx: Tx, { project, role, changes }: CommitRequest): Promise<Target[]> {
  const held = await holdLayers(tx, project, [...new Set(changes.map(({ layer }) => layer))]);
  const layers = new Map(held.map((layer) => [layer.id, layer]));
  const faults = new Faults();
  const targets: Target[] = [];
  const named = new Map<string, Target>();
  for (const [edit, change] of changes.entries()) {
    const layer = layers.get(change.layer);
    if (!layer) {
      const detail = `There is no layer "${change.layer}" in this project.`;
      faults.add(404, { edit, layer: change.layer, code: 'not_found', detail });
      continue;
    }
    const step = { edit, change };
    const fault = (status: number, code: string, detail: string): void =>
      faults.add(status, { ...subjectOf(layer, step), code, detail });
    const isNew = change.op === 'insert';
    const key = isNew && (change.id === '' || isBatchId(change.id)) ? undefined : writeKey(layer, change.id);
    const name = featureKey(layer.id, key === undefined || isBatchId(change.id) ? change.id : key);
    const earlier = named.get(name);
    const refusal = earlier?.isNew ? null : refusalOf(role, layer, change);
    if (refusal) fault(403, refusal.code, refusal.reason);
    else if (earlier && isNew) fault(400, 'invalid_request', `Two new features have the id ${change.id}.`);
    else if (change.op === 'update' && earlier?.steps.at(-1)?.change.op === 'delete') {
      fault(422, 'deleted_in_batch', `An earlier edit of this batch deletes feature ${change.id}.`);
    } else if (earlier) earlier.steps.push(step);
    else if (!isNew && key === undefined)
      fault(404, 'not_found', `There is no feature ${change.id} in "${layer.name}".`);
    else {
      const target = { layer, key: key ?? '', isNew, steps: [step] };
      targets.push(target);
      if (!isNew || change.id !== '') named.set(name, target);
    }
  }
  const unkeyed = targets.filter((target) => {
    const key = target.isNew ? chosenKey(target) : keyChangeRefusal(target);
    if (isRefusal(key)) {
      const subject = { ...subjectOf(target.layer, target.steps[0]), code: key.code, detail: key.reason };
      if (key.code === 'invalid_request') faults.add(400, subject);
      else faults.add(422, { ...subject, field: keyField(target.layer)?.name });
    } else if (key !== undefined) target.key = key;
    return target.isNew && key === undefined;
  });
  faults.assertNone();
  // New features get their keys before anything is written, so that others in the batch can refer to them.
  for (const [layer, added] of byLayer(unkeyed)) {
    for (const [at, key] of (await allocateKeys(tx, layer, added.length)).entries()) added[at].key = key;
  }
  return targets;
}
