import {
  distanceTo,
  type Geometry,
  leastBy,
  type Position,
  reversePath,
  singleParts,
  withParts,
} from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';
import { holdsSeveralParts, proposeShapes } from './feature-changes.ts';
import type { Proposal } from './proposal.ts';

export function addPartRefusal(layer: Layer, { geometry }: Feature): Refusal | null {
  return geometry?.parts.length && !holdsSeveralParts(layer)
    ? refuse('single_part_layer.add', { layer: layer.name })
    : null;
}

/** The index of the part nearest to `place`. */
export function nearestPart(geometry: Geometry, place: Position): number {
  const distances = singleParts(geometry).map((part) => distanceTo(part, place));
  return leastBy(distances.keys(), (at) => distances[at]) ?? 0;
}

export function proposeReverse(layer: Layer, feature: Feature, place: Position): Proposal | Refusal {
  return proposeShapes('Reverse line', layer, [feature], (geometry) => {
    const at = nearestPart(geometry, place);
    const part = geometry.parts[at];
    if (part?.kind !== 'line') return refuse('wrong_geometry_kind.click_line');
    return withParts(geometry, geometry.parts.with(at, { ...part, paths: part.paths.map(reversePath) }));
  });
}
