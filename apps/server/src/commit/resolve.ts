import { type Access, ALL_CAPABILITIES, changeRefusal, type FeatureId, featureKey, isBatchId } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { Tx } from '../db/database.ts';
import { writeKey } from '../store/column-text.ts';
import { isLarge } from '../store/large-geometries.ts';
import { readHead } from '../store/log.ts';
import { byLayer, holdLayers, type StoredLayer } from '../store/stored-layer.ts';
import { checkValues, draftKeys } from './check-values.ts';
import { leaveToDefaults } from './column-defaults.ts';
import { Faults } from './faults.ts';
import { allocateKeys, chosenKey, keyChangeRefusal, keyField } from './new-keys.ts';
import type { Batch, CommitChange, CommitServices } from './request.ts';
import { addSourceRows } from './source-rows.ts';
import { subjectOf, type Target } from './targets.ts';

function rightsRefusal(access: Access, layer: StoredLayer, change: CommitChange, isSaved: boolean): Refusal | null {
  // Which capability a restore needs shows only once its row is read, and is checked then.
  return changeRefusal(access, change.restore ? { ...layer, capabilities: ALL_CAPABILITIES } : layer, change, isSaved);
}

/** Why a change cannot follow what the batch has done to its feature so far. */
function sequenceRefusal({ op, id }: CommitChange, earlier: Target | undefined): Refusal | null {
  if (earlier && op === 'insert') return refuse('invalid_request.id_twice', { id });
  return op === 'update' && earlier?.steps.at(-1)?.change.op === 'delete' ? refuse('deleted_in_batch', { id }) : null;
}

/** Groups the changes by feature and checks the right to make each. An insert that nothing names may have the id "". */
function findTargets(
  access: Access,
  held: readonly StoredLayer[],
  changes: readonly CommitChange[],
  faults: Faults,
): Target[] {
  const layers = new Map(held.map((layer) => [layer.id, layer]));
  const targets: Target[] = [];
  const named = new Map<string, Target>();
  for (const [edit, change] of changes.entries()) {
    const layer = layers.get(change.layer);
    if (!layer) {
      faults.add({ edit, layer: change.layer }, refuse('not_found.layer', { layer: change.layer }));
      continue;
    }
    const step = { edit, change };
    const isNew = change.op === 'insert';
    const key = isNew && (change.id === '' || isBatchId(change.id)) ? undefined : writeKey(layer, change.id);
    const name = featureKey(layer.id, key === undefined || isBatchId(change.id) ? change.id : key);
    const earlier = named.get(name);
    const refusal = rightsRefusal(access, layer, change, !earlier?.isNew) ?? sequenceRefusal(change, earlier);
    if (refusal) faults.add(subjectOf(layer, step), refusal);
    else if (earlier) earlier.steps.push(step);
    else if (!isNew && key === undefined) {
      faults.add(subjectOf(layer, step), refuse('not_found.feature', { id: change.id, layer: layer.name }));
    } else {
      const target = { layer, key: key ?? '', isNew, steps: [step] };
      targets.push(target);
      if (!isNew || change.id !== '') named.set(name, target);
    }
  }
  return targets;
}

/** Gives new features the keys that the batch chooses for them, and returns those that it leaves to the table. */
function takeChosenKeys(targets: readonly Target[], faults: Faults): Target[] {
  const unkeyed: Target[] = [];
  for (const target of targets) {
    const key = target.isNew ? chosenKey(target) : keyChangeRefusal(target);
    if (isRefusal(key)) {
      const field = key.code === 'field_rule' ? keyField(target.layer)?.name : undefined;
      faults.add({ ...subjectOf(target.layer, target.steps[0]), field }, key);
    } else if (key !== undefined) target.key = key;
    else if (target.isNew) unkeyed.push(target);
  }
  return unkeyed;
}

async function checkBaseVersions(tx: Tx, project: string, changes: readonly CommitChange[]): Promise<void> {
  if (changes.every(({ baseVersion }) => !baseVersion)) return;
  const faults = new Faults();
  const head = await readHead(tx, project);
  for (const [edit, { layer, id, baseVersion = 0 }] of changes.entries()) {
    if (baseVersion > head)
      faults.add({ edit, layer, id }, refuse('invalid_request.base_version', { baseVersion, head }));
  }
  faults.assertNone();
}

interface Resolved {
  readonly targets: readonly Target[];
  /** The keys of the new features, by `featureKey(layer, draft id)`. */
  readonly keys: ReadonlyMap<string, FeatureId>;
}

/** Everything that can be settled before a row is locked. */
export async function resolve(
  tx: Tx,
  access: Access,
  { changes }: Batch,
  { limits, large }: CommitServices,
): Promise<Resolved> {
  const layers = await holdLayers(tx, access, [...new Set(changes.map(({ layer }) => layer))]);
  const faults = new Faults();
  const targets = findTargets(access, layers, changes, faults);
  const unkeyed = takeChosenKeys(targets, faults);
  faults.assertNone();
  // New features get their keys before anything is written, so that others in the batch can refer to them.
  for (const [layer, added] of byLayer(unkeyed)) {
    for (const [at, key] of (await allocateKeys(tx, layer, added.length)).entries()) added[at].key = key;
  }
  const keys = draftKeys(targets);
  await addSourceRows(tx, access, targets);
  checkValues(targets, keys, limits);
  await leaveToDefaults(tx, targets);
  await checkBaseVersions(tx, access.project, changes);
  // The answers are remembered, so judging waits only for a large geometry that a merge or the grid has changed.
  for (const { steps } of large ? targets : []) {
    const { change } = steps[steps.length - 1];
    if (change.op !== 'delete' && isLarge(change.geometry)) await large?.validityProblem(change.geometry);
  }
  return { targets, keys };
}
