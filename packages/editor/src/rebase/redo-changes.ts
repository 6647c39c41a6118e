import { sizeOf } from '@metes/edits/inherit-properties';
import type { Succession } from '@metes/edits/rebase/follow-vertices';
import { reachIn, sharedSize } from '@metes/edits/rebase/successors';
import type { Surroundings } from '@metes/edits/surroundings';
import { type Change, type Feature, type Layer, mergeGeometries } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { valuesFor } from './redo-values.ts';
import type { EditStep } from './steps.ts';

/* An edit without an intent cannot be run again. Its values go to the successors of its features, and its shapes are merged. */

function redoStep(step: EditStep, layer: Layer, succession: Succession, reach: number): Change[] | Refusal {
  const { id, draft, before, after } = step;
  const { change } = draft;
  const values = Object.fromEntries(change.fields.map(([name, value]) => [name, value]));
  if (change.op === 'insert') {
    const { parents, original } = change;
    return [
      { op: 'insert', layer: layer.id, id, geometry: after?.geometry ?? null, properties: values, parents, original },
    ];
  }
  const heirs = succession.successors(step);
  if (heirs.length === 0 || !before) return change.op === 'delete' ? [] : refuse('gone.feature', { id });
  // What has been merged with another feature is more than its author meant.
  const isWithin = (heir: Feature): boolean =>
    (heirs.length === 1 && heir.id === id) ||
    sharedSize(heir.geometry, before.geometry, reach) > 0.99 * sizeOf(heir.geometry);
  if (!heirs.every(isWithin)) return refuse('gone.merged', { id });
  if (change.op === 'delete') {
    // Nobody has meant to delete a piece that a teammate has made since.
    if (heirs.length > 1 && draft.version !== null && !draft.previous) return refuse('gone.split', { id });
    const seen = Object.fromEntries(change.fields);
    return heirs.map((heir) => ({ op: 'delete', layer: layer.id, id: heir.id, ...(heir.id === id && { seen }) }));
  }

  const shares = valuesFor(layer, change.fields, { ...before, id }, heirs);
  const updates = heirs.map((heir, at) => ({ op: 'update', layer: layer.id, id: heir.id, ...shares[at] }) as const);
  if (!change.geometry) return updates;
  const geometry =
    heirs.length === 1 ? mergeGeometries(before.geometry, heirs[0].geometry, after?.geometry ?? null) : undefined;
  return geometry === undefined ? refuse('gone.shape', { id }) : [{ ...updates[0], geometry }];
}

export function redoChanges(
  steps: readonly EditStep[],
  surroundings: Surroundings,
  succession: Succession,
): Change[] | Refusal {
  const changes: Change[] = [];
  for (const step of steps) {
    const layer = surroundings.layer(step.layer);
    const own = layer ? redoStep(step, layer, succession, reachIn(layer, surroundings)) : refuse('gone.layer');
    if (isRefusal(own)) return own;
    changes.push(...own);
  }
  return changes;
}
