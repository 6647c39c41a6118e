import { area, avoidIntersections, difference } from '@metes/geometry';
import { featureKey, type Layer, mayReshape } from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import { type Proposal, reshapedKeys, type Step } from '../proposal.ts';
import { rivalFinder } from '../rivals.ts';
import type { Surroundings } from '../surroundings.ts';
import { moves, type Sharer, sharersOf } from './followers.ts';
import { type Lead, leadsOf } from './leads.ts';
import { tearIn, withheld } from './tears.ts';

/** As Avoid overlap would leave leads that grow into each other. Null if it has nothing to do. */
function keptApart(leads: readonly Lead[], surroundings: Surroundings): Lead[] | null {
  const groundOfRivals = rivalFinder(leads, surroundings);
  const apart = leads.map((lead) => {
    const geometry = avoidIntersections(lead.geometry, groundOfRivals(lead));
    const isCut =
      !isRefusal(geometry) && geometry !== lead.geometry && geometry.parts.length === lead.geometry.parts.length;
    return isCut ? { ...lead, geometry } : lead;
  });
  return apart.some((lead, at) => lead !== leads[at]) ? apart : null;
}

function onlyGrows({ before, geometry }: Lead): boolean {
  return area(geometry) > area(before) && difference(before, [geometry]) === null;
}

function stepsWith(
  steps: readonly Step[],
  leads: readonly Lead[],
  sharers: ReadonlyMap<string, Sharer>,
  surroundings: Surroundings,
): Step[] {
  const [{ layer: home }] = leads;
  const changed = new Map<string, Step>();
  for (const [key, { layer, id, before, after, lead }] of sharers) {
    const onGrid = layer.crs === home.crs && layer.precision === home.precision;
    if (lead) changed.set(key, { ...lead.step, geometry: after, onGrid, shares: 'leading' });
    else if (after !== before && mayReshape(surroundings.access, layer, id)) {
      changed.set(key, { op: 'update', layer: layer.id, id, geometry: after, onGrid, shares: 'following' });
    }
  }
  const own = steps.map((step) => {
    const key = featureKey(step.layer, step.id);
    const change = changed.get(key);
    changed.delete(key);
    return { ...step, ...change } as Step;
  });
  return [...own, ...changed.values()];
}

/**
 * Under topological editing, `steps` with the changes to all that lies on a boundary that they move. Junctions first try
 * to keep the direction of the boundary that leaves there, and then their share of the length.
 */
export function withFollowers(
  steps: readonly Step[],
  { keepsVertices }: Pick<Proposal, 'keepsVertices'>,
  surroundings: Surroundings,
): readonly Step[] | Refusal {
  const given = surroundings.topologicalLayers.length > 0 ? leadsOf(steps, surroundings) : [];
  if (given.length === 0) return steps;
  const attempt = (leads: readonly Lead[], isProportional: boolean): Step[] | Refusal => {
    const manner = { keepsVertices: keepsVertices && leads === given, isProportional };
    const sharers = sharersOf(leads, steps, manner, surroundings);
    const refusal =
      withheld([...sharers.values()], surroundings) ?? tearIn(leads, sharers, reshapedKeys(steps), surroundings);
    return refusal ?? stepsWith(steps, leads, sharers, surroundings);
  };
  // Leads that only grow would push each other back, where Avoid overlap has each keep its ground.
  const areRivals = given.length > 1 && surroundings.avoidedLayers(given[0].layer).length > 0 && given.every(onlyGrows);
  const first = attempt((areRivals && keptApart(given, surroundings)) || given, false);
  if (!isRefusal(first)) return first;
  const second = attempt(given, true);
  return isRefusal(second) ? first : second;
}

/** The topological layers in which a feature would move with the proposal, whether or not it could. */
export function layersThatFollow({ changes, keepsVertices }: Proposal, surroundings: Surroundings): Layer[] {
  const steps = changes.map((change): Step => ({ ...change, id: change.id ?? '' }));
  const leads = leadsOf(steps, surroundings);
  const sharers = leads.length > 0 ? [...sharersOf(leads, steps, { keepsVertices }, surroundings).values()] : [];
  return surroundings.topologicalLayers.filter((layer) =>
    sharers.some((sharer) => sharer.layer.id === layer.id && !sharer.lead && moves(sharer, surroundings)),
  );
}
