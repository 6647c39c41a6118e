import {
  distance,
  fromParts,
  type Geometry,
  hasArcs,
  nearestOnSegment,
  type Position,
  pathFromSegments,
  reshape,
  type Segment,
  samePlace,
  segmentLength,
  segmentsOf,
  withLayout,
} from '@metes/geometry';
import { transformGeometry, type Update } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { roundingReach } from './coincidence.ts';
import { onPlane, type Plane, throughPlane } from './plane.ts';
import type { Proposal } from './proposal.ts';
import { positionsOf, type VertexGroup, withSharedVertices } from './shared-vertices.ts';
import type { Surroundings } from './surroundings.ts';

/** The segment of `after` that joins what is left of the two sides of the corner. */
function bridgeOf(before: Geometry, after: Geometry, corner: Position, reach: number): Geometry | null {
  const sides = segmentsOf(before).filter((segment) => segmentLength(segment) > 0);
  const arriving = sides.find(({ end }) => samePlace(end, corner));
  const leaving = sides.find(({ start }) => samePlace(start, corner));
  const liesOn = (segment: Segment | undefined, p: Position): boolean =>
    segment !== undefined && distance(nearestOnSegment(segment, p), p) <= reach;
  const bridge = segmentsOf(after).find(({ start, end }) => liesOn(arriving, start) && liesOn(leaving, end));
  return bridge
    ? withLayout(fromParts([{ kind: 'line', paths: [pathFromSegments([bridge])] }], after.layout), 'XY')
    : null;
}

/**
 * Chamfers or fillets one vertex, by `cut` in the plane. Under topological editing, the features that share the corner
 * and both its sides follow.
 */
export function proposeCorner(
  label: string,
  group: VertexGroup,
  cut: (flat: Geometry, vertex: number) => Geometry | Refusal,
  plane: Plane,
  surroundings: Surroundings,
): Proposal | Refusal {
  const { layer, id } = group;
  const [vertex] = group.indices;
  const [corner] = positionsOf(group);
  if (plane.local && hasArcs(group.geometry)) return refuse('not_a_corner.curved');
  const before = onPlane(plane, group.geometry);
  const after = cut(before, vertex);
  if (isRefusal(after)) return after;
  const changes: Update[] = [
    { op: 'update', layer: layer.id, id, geometry: throughPlane(plane, group.geometry, () => after) },
  ];
  const others = withSharedVertices([group], surroundings).filter(
    (each) => each.layer.id !== layer.id || each.id !== id,
  );
  const flatBridge = others.length > 0 && bridgeOf(before, after, plane.to(corner), roundingReach(false));
  if (!flatBridge) return { label, changes };
  const bridge = throughPlane(plane, group.geometry, () => flatBridge);
  for (const other of others) {
    const stroke = transformGeometry(bridge, surroundings.transform(layer, other.layer));
    const geometry = stroke && reshape(other.geometry, stroke);
    if (geometry && !isRefusal(geometry)) changes.push({ op: 'update', layer: other.layer.id, id: other.id, geometry });
  }
  return { label, changes };
}
