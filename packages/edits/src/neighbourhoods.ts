import { bounds, boxOf, boxOfEdgesAt, unionOfAllBoxes } from '@metes/geometry';
import { newPoints } from './changed-points.ts';
import { obstacleLayers } from './fit-to-neighbours.ts';
import type { Proposal } from './proposal.ts';
import type { Need } from './reader.ts';
import { settleEdit } from './settle-edit.ts';
import { shapingOf } from './settle-shape.ts';
import { needsAround, readsOf, type Surroundings } from './surroundings.ts';

function aroundChanges({ changes }: Proposal, surroundings: Surroundings): Need[] {
  return changes.flatMap((change) => {
    const shaping = shapingOf({ ...change, id: change.id ?? '' }, surroundings);
    if (!shaping) return [];
    const { layer, before, geometry } = shaping;
    const avoided = obstacleLayers(shaping, surroundings);
    const layers = [...new Set([...avoided, ...surroundings.topologicalLayers])];
    if (layers.length === 0) return [];
    const fresh = newPoints(before, geometry);
    const box = avoided.length > 0 ? bounds(geometry) : unionOfAllBoxes([boxOf(fresh), boxOfEdgesAt(geometry, fresh)]);
    return needsAround(layer, box, layers, surroundings);
  });
}

/**
 * What `settleEdit` will read besides the features that the proposal names. A neighbour that follows may take others
 * along, which shows only once it is loaded. So ask again until nothing is new, as `loadAll` does.
 */
export function neighbourhoods(proposal: Proposal, surroundings: Surroundings): Need[] {
  const needs = aroundChanges(proposal, surroundings);
  if (surroundings.topologicalLayers.length === 0) return needs;
  return [...needs, ...readsOf(surroundings, (watched) => settleEdit(proposal, watched))];
}
