import {
  type Change,
  capabilityRefusal,
  changeRefusal,
  draftId,
  type Edit,
  featureKey,
  isDraftId,
  isRefusal,
  type Refusal,
  refuse,
} from '@metes/model';
import { neighbourFitter } from './fit-to-neighbours.ts';
import { writtenProperties } from './inherit-properties.ts';
import type { Proposal, Shaping, Step, Surroundings } from './proposal.ts';
import { settleShape, shapingOf } from './settle-shape.ts';
import { topologicalUpdates } from './topological-points.ts';

function toChange(step: Step, surroundings: Surroundings): Change {
  if (step.op === 'delete') return step;
  if (step.op === 'update') {
    const { exact: _, ...update } = step;
    return update;
  }
  const { layer, id, geometry } = step;
  return {
    op: 'insert',
    layer,
    id,
    geometry,
    properties: writtenProperties(step, surroundings.layer(layer)?.fields ?? []),
  };
}

function rightsRefusal(step: Step, surroundings: Surroundings): Refusal | null {
  const layer = surroundings.layer(step.layer);
  if (!layer) return refuse('no_layer', `There is no layer "${step.layer}" any more.`);
  if (step.op === 'insert' || isDraftId(step.id)) return capabilityRefusal(surroundings.role, layer, 'insert');
  return changeRefusal(surroundings.role, layer, step);
}

/**
 * The one road from what a tool proposes to what is recorded: rights, the layer's type, grid precision, overlap
 * avoidance, topological points and inherited attributes. Load `neighbourhoods` first.
 */
export function settleEdit({ label, changes }: Proposal, surroundings: Surroundings): Edit | Refusal {
  const proposed = changes.map((change): Step => ({ ...change, id: change.id ?? draftId(surroundings.newId()) }));
  const fit = neighbourFitter(proposed, surroundings);
  const shapings: Shaping[] = [];
  const steps: Step[] = [];
  for (const step of proposed) {
    const shaping = shapingOf(step, surroundings);
    const settled =
      rightsRefusal(step, surroundings) ??
      (shaping ? settleShape(shaping, (each) => fit(each, shapings), surroundings) : []);
    if (isRefusal(settled)) return settled;
    shapings.push(...settled);
    steps.push(...(shaping ? settled.map((each) => each.step) : [step]));
  }
  const refusal = steps.map((step) => rightsRefusal(step, surroundings)).find(isRefusal);
  if (refusal) return refusal;
  const updates = new Map(
    topologicalUpdates(shapings, steps, surroundings).map((each) => [featureKey(each.layer, each.id), each]),
  );
  const noded = steps.map((step): Step => {
    const key = featureKey(step.layer, step.id);
    const geometry = updates.get(key)?.geometry;
    return geometry && step.op !== 'delete' && updates.delete(key) ? { ...step, geometry } : step;
  });
  return { label, changes: [...noded.map((step) => toChange(step, surroundings)), ...updates.values()] };
}
