import { type Change, changeRefusal, draftId, type Edit, featureKey, isDraftId } from '@metes/model';
import { isRefusal, type Refusal, refusalAt, refuse } from '@metes/refusals';
import { aboutFeature } from './feature-changes.ts';
import { neighbourFitter } from './fit-to-neighbours.ts';
import { withFollowers } from './following/with-followers.ts';
import { writtenProperties } from './inherit-properties.ts';
import { isFollowing, type Proposal, type Shaping, type Step } from './proposal.ts';
import { settleShape, shapingOf } from './settle-shape.ts';
import type { Surroundings } from './surroundings.ts';
import { topologicalUpdates } from './topological-points.ts';
import { whyUnchanged } from './unchanged.ts';

export type SettledEdit = Edit & Pick<Proposal, 'intent' | 'passedOver'>;

function toChange(step: Step, surroundings: Surroundings): Change {
  if (step.op === 'delete') return step;
  if (step.op === 'update') {
    const { exact, onGrid, whyIdle, leaves, shares, ...update } = step;
    return update;
  }
  const { layer, id, geometry, parent } = step;
  const properties = writtenProperties(step, surroundings.layer(layer)?.fields ?? []);
  const insert = { op: 'insert', layer, id, geometry, properties } as const;
  if (parent?.as === 'split') return { ...insert, parents: [parent.feature.id] };
  const original = step.original ?? (parent && { layer, id: parent.feature.id });
  return original ? { ...insert, original } : insert;
}

function rightsRefusal(step: Step, surroundings: Surroundings): Refusal | null {
  const layer = surroundings.layer(step.layer);
  if (!layer) return refuse('no_layer', { layer: step.layer });
  const change = step.op === 'insert' ? { ...step, properties: {} } : step;
  return changeRefusal(surroundings.access, layer, change, !isDraftId(step.id));
}

/**
 * The one road from what a tool proposes to what is recorded: rights, the neighbours that follow, the layer's type, grid
 * precision, overlap avoidance, topological points and inherited attributes. Load `neighbourhoods` first.
 */
export function settleEdit(
  { label, labelFor, changes, keepsVertices, intent, passedOver: given = [] }: Proposal,
  surroundings: Surroundings,
): SettledEdit | Refusal {
  const asked = changes.map((change): Step => ({ ...change, id: change.id ?? draftId(surroundings.newId()) }));
  const isAllowed = asked.every((step) => !rightsRefusal(step, surroundings));
  const proposed = isAllowed ? withFollowers(asked, { keepsVertices }, surroundings) : asked;
  if (isRefusal(proposed)) return proposed;
  const fit = neighbourFitter(proposed, surroundings);
  const shapings: Shaping[] = [];
  const steps: Step[] = [];
  const passedOver = [...given];
  for (const step of proposed) {
    const shaping = shapingOf(step, surroundings);
    const settled =
      rightsRefusal(step, surroundings) ??
      (shaping ? settleShape(shaping, (each) => fit(each, shapings), surroundings) : []);
    if (isRefusal(settled)) {
      if (step.op !== 'insert') return shaping && proposed.length > 1 ? aboutFeature(step, settled) : settled;
      if (!step.optionalAs || rightsRefusal(step, surroundings)) return settled;
      passedOver.push(refusalAt(step.optionalAs, settled));
      continue;
    }
    const idle = shaping && whyUnchanged(shaping, settled, surroundings);
    if (idle && isFollowing(step)) continue;
    if (idle) {
      passedOver.push(aboutFeature(step, idle));
      // It stays among the changes, as a commit answers for every feature that a tool names.
      steps.push({ op: 'update', layer: step.layer, id: step.id });
      continue;
    }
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
  return {
    label: labelFor?.(steps.filter((step) => !isFollowing(step)).length) ?? label,
    intent,
    ...(passedOver.length > 0 && { passedOver }),
    changes: [...noded.map((step) => toChange(step, surroundings)), ...updates.values()],
  };
}
