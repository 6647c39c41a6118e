import { boxOf, forEachVertex, type Geometry, missingVertex, type Position, placeKey } from '@metes/geometry';
import { type FeatureRef, featureKey, groupBy } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import * as z from 'zod/mini';
import { aboutFeature } from '../feature-changes.ts';
import type { Need } from '../reader.ts';
import { positionsOf, type VertexGroup, vertexGroup } from '../shared-vertices.ts';
import { needsAround, type Surroundings } from '../surroundings.ts';
import { idArgument, positionArgument } from './arguments.ts';
import type { ToolInput } from './tool-record.ts';

/* An intent names a vertex by its place, since its number changes whenever someone adds or deletes another. */

export const vertexName = {
  layer: z.string(),
  id: idArgument,
  at: positionArgument,
  /** Which of the feature's vertices in that place, from 0. */
  nth: z.optional(z.int().check(z.gte(0))),
};

export type VertexName = z.infer<z.ZodMiniObject<typeof vertexName>>;

export interface NamedVertex extends Omit<VertexGroup, 'indices'> {
  readonly index: number;
}

/** The numbers of the vertices at each of `places`, by `placeKey`. */
function indicesAt(geometry: Geometry, places: readonly Position[]): Map<string, number[]> {
  const xs = new Set(places.map(([x]) => x));
  const found = new Map(places.map((place): [string, number[]] => [placeKey(place), []]));
  forEachVertex(geometry, (position, index) => {
    if (xs.has(position[0])) found.get(placeKey(position))?.push(index);
  });
  return found;
}

/** In the order of the group's indices. */
export function nameVertices(group: VertexGroup): VertexName[] {
  const places = positionsOf(group);
  const found = indicesAt(group.geometry, places);
  return [...group.indices].map((index, at) => {
    const [x, y] = places[at];
    const nth = found.get(placeKey(places[at]))?.indexOf(index) ?? 0;
    return { layer: group.layer.id, id: group.id, at: [x, y], ...(nth > 0 && { nth }) };
  });
}

/** In the order of `names`. */
export function findVertices(names: readonly VertexName[], surroundings: Surroundings): NamedVertex[] | Refusal {
  const vertices = new Array<NamedVertex>(names.length);
  for (const own of groupBy(names.keys(), (at) => featureKey(names[at].layer, names[at].id)).values()) {
    const layer = surroundings.layer(names[own[0]].layer);
    const feature = surroundings.feature(names[own[0]]);
    if (!layer || !feature?.geometry) return refuse('gone.vertex');
    const found = indicesAt(
      feature.geometry,
      own.map((at) => names[at].at),
    );
    for (const at of own) {
      const index = found.get(placeKey(names[at].at))?.[names[at].nth ?? 0];
      if (index === undefined) return refuse('gone.vertex');
      vertices[at] = { layer, id: feature.id, geometry: feature.geometry, index };
    }
  }
  return vertices;
}

/** The vertex of that number in each of the tool's features. */
export function numberedVertices({ layer, features }: ToolInput<unknown>, index: number): NamedVertex[] | Refusal {
  const vertices: NamedVertex[] = [];
  for (const { id, geometry } of features) {
    const missing = geometry && missingVertex(geometry, [index]);
    if (missing) return features.length > 1 ? aboutFeature({ id }, missing) : missing;
    if (geometry) vertices.push({ layer, id, geometry, index });
  }
  return vertices.length > 0 ? vertices : refuse('no_geometry.feature');
}

/** One group for each feature. */
export function groupsOf(vertices: readonly NamedVertex[]): VertexGroup[] {
  return Array.from(groupBy(vertices, ({ layer, id }) => featureKey(layer.id, id)).values(), (own) => {
    const [{ layer, id, geometry }] = own;
    return vertexGroup(
      layer,
      id,
      geometry,
      own.map(({ index }) => index),
    );
  });
}

export function namedFeatures(names: readonly FeatureRef[]): Need[] {
  return Array.from(
    groupBy(names, ({ layer }) => layer),
    ([layer, own]) => ({ layer, ids: [...new Set(own.map(({ id }) => id))] }),
  );
}

/** The features that may share one of the vertices. */
export function sharersOf(vertices: readonly NamedVertex[] | Refusal, surroundings: Surroundings): Need[] {
  if (isRefusal(vertices)) return [];
  return groupsOf(vertices).flatMap((group) =>
    needsAround(group.layer, boxOf(positionsOf(group)), surroundings.topologicalLayers, surroundings),
  );
}
