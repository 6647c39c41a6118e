import { type Geometry, hasArcs } from '@metes/geometry';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { type Plane, throughPlane } from './plane.ts';
import type { Proposal } from './proposal.ts';
import type { VertexGroup } from './shared-vertices.ts';

/** Chamfers or fillets one vertex, by `cut` in the plane. */
export function proposeCorner(
  label: string,
  { layer, id, geometry: before, indices: [vertex] }: VertexGroup,
  cut: (flat: Geometry, vertex: number) => Geometry | Refusal,
  plane: Plane,
): Proposal | Refusal {
  if (plane.local && hasArcs(before)) return refuse('not_a_corner.curved');
  const geometry = throughPlane(plane, before, (flat) => cut(flat, vertex));
  return isRefusal(geometry) ? geometry : { label, changes: [{ op: 'update', layer: layer.id, id, geometry }] };
}
