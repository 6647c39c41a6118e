import {
  boxAround,
  boxContains,
  boxOf,
  distance,
  forEachPath,
  forEachVertex,
  type Geometry,
  growBox,
  type Position,
  point,
  SnapIndex,
  vertexAt,
} from '@metes/geometry';
import { type FeatureId, featureKey, isFinitePosition, type Layer, mayReshape } from '@metes/model';
import { coincidenceReach } from './coincidence.ts';
import type { Surroundings } from './surroundings.ts';

/** Some vertices of one feature, by their flat indices in `geometry`. */
export interface VertexGroup {
  readonly layer: Layer;
  readonly id: FeatureId;
  readonly geometry: Geometry;
  readonly indices: ReadonlySet<number>;
}

/** A ring's first and last vertex are one, so either brings the other. */
export function vertexGroup(layer: Layer, id: FeatureId, geometry: Geometry, given: Iterable<number>): VertexGroup {
  const indices = new Set(given);
  forEachPath(geometry, ({ points }, first, { kind }) => {
    const last = first + points.length - 1;
    if (kind === 'polygon' && (indices.has(first) || indices.has(last))) indices.add(first).add(last);
  });
  return { layer, id, geometry, indices };
}

export function positionsOf({ geometry, indices }: VertexGroup): Position[] {
  return [...indices].flatMap((index) => {
    const position = vertexAt(geometry, index);
    return position ? [position] : [];
  });
}

/** One group per feature. */
export function unitedGroups(groups: readonly VertexGroup[]): VertexGroup[] {
  const united = new Map<string, VertexGroup>();
  for (const group of groups) {
    const key = featureKey(group.layer.id, group.id);
    const known = united.get(key);
    united.set(key, known ? { ...known, indices: new Set([...known.indices, ...group.indices]) } : group);
  }
  return [...united.values()].filter(({ indices }) => indices.size > 0);
}

function coincident(group: VertexGroup, layer: Layer, surroundings: Surroundings): VertexGroup[] {
  const places = positionsOf(group).map(surroundings.transform(group.layer, layer)).filter(isFinitePosition);
  if (places.length === 0) return [];
  const reach = coincidenceReach(surroundings, group.layer, layer, places[0]);
  const box = growBox(boxOf(places), reach);
  const index = new SnapIndex(places.map((place) => [place, point(place)]));
  const isShared = (p: Position): boolean =>
    boxContains(box, p) && index.keysIn(boxAround(p, reach)).some((place) => distance(place, p) <= reach);
  return surroundings.featuresIn(layer, box).flatMap(({ id, geometry }) => {
    if (!geometry || !mayReshape(surroundings.access, layer, id)) return [];
    const indices: number[] = [];
    forEachVertex(geometry, (p, at) => {
      if (isShared(p)) indices.push(at);
    });
    return [vertexGroup(layer, id, geometry, indices)];
  });
}

/** `groups`, and under topological editing every vertex in the same place as one of theirs. */
export function withSharedVertices(groups: readonly VertexGroup[], surroundings: Surroundings): VertexGroup[] {
  const shared = groups.flatMap((group) =>
    surroundings.topologicalLayers.flatMap((layer) => coincident(group, layer, surroundings)),
  );
  return unitedGroups([...groups, ...shared]);
}
