import { type Box, bounds, boxOf, boxOfEdgesAt, unionOfAllBoxes } from '@metes/geometry';
import type { Layer } from '@metes/model';
import { newPoints } from './changed-points.ts';
import { obstacleLayers } from './fit-to-neighbours.ts';
import type { Proposal, Surroundings } from './proposal.ts';
import { shapingOf } from './settle-shape.ts';

/** The features of `layers` that meet `box`, which is in the CRS of `layer`. */
interface Neighbourhood {
  readonly layer: Layer;
  readonly box: Box;
  readonly layers: readonly Layer[];
}

/** What `settleEdit` will read besides the features that the proposal names. */
export function neighbourhoods({ changes }: Proposal, surroundings: Surroundings): Neighbourhood[] {
  return changes.flatMap((change) => {
    const shaping = shapingOf({ ...change, id: change.id ?? '' }, surroundings);
    if (!shaping) return [];
    const { layer, before, geometry } = shaping;
    const avoided = obstacleLayers(shaping, surroundings);
    const layers = [...new Set([...avoided, ...surroundings.topologicalLayers])];
    if (layers.length === 0) return [];
    const fresh = newPoints(before, geometry);
    const box = avoided.length > 0 ? bounds(geometry) : unionOfAllBoxes([boxOf(fresh), boxOfEdgesAt(geometry, fresh)]);
    return box?.every(Number.isFinite) ? [{ layer, box, layers }] : [];
  });
}
