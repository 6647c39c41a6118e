import {
  distance,
  distanceTo,
  equalGeometries,
  forEachVertex,
  type Geometry,
  leastBy,
  lineString,
  nearestOnSegment,
  type Position,
  samePlace,
  segmentsOf,
  vertexAt,
} from '@metes/geometry';
import type { Feature, FeatureRef } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { Intent } from '../tools/intent.ts';
import { destinationAt } from '../tools/vertex-moves.ts';
import type { VertexName } from '../tools/vertex-names.ts';

/* The arguments that name vertices, for the features that have those vertices now. */

export interface Succession {
  /** As the author of the edit saw it. */
  earlier(feature: FeatureRef): Feature | undefined;
  successors(feature: FeatureRef): readonly Feature[];
}

type Args = Record<string, unknown>;

function hasVertexAt({ geometry }: Feature, place: Position): boolean {
  let isThere = false;
  if (geometry) {
    forEachVertex(geometry, (position) => {
      isThere ||= samePlace(position, place);
    });
  }
  return isThere;
}

/** A vertex that a split went through is in both pieces. */
function followNames<Name extends VertexName>(names: readonly Name[], { successors }: Succession): Name[] | Refusal {
  const followed = names.map((name) =>
    successors(name).flatMap((feature) => (hasVertexAt(feature, name.at) ? { ...name, id: feature.id } : [])),
  );
  return followed.some((own) => own.length === 0) ? refuse('gone.vertex') : followed.flat();
}

/** The edge may have been cut since. Of its pieces, the one nearest to the new vertex takes it. */
function followEdge(
  [from, to]: readonly VertexName[],
  place: Position,
  { earlier, successors }: Succession,
  reach: number,
): VertexName[] | Refusal {
  const joins = (start: Position, end: Position): boolean =>
    [from, to].every(({ at }) => samePlace(at, start) || samePlace(at, end));
  const old = earlier(from)?.geometry;
  const segment = old && segmentsOf(old).find(({ start, end }) => joins(start, end));
  const isOnEdge = (p: Position): boolean =>
    (segment ? distance(nearestOnSegment(segment, p), p) : distanceTo(lineString([from.at, to.at]), p)) <= reach;
  const pieces = successors(from).flatMap(({ id, geometry }) =>
    (geometry ? segmentsOf(geometry) : []).flatMap((each) =>
      !each.arc && isOnEdge(each.start) && isOnEdge(each.end) ? { id, each } : [],
    ),
  );
  const nearest = leastBy(pieces, ({ each }) => distance(nearestOnSegment(each, place), place));
  if (!nearest) {
    const holder = successors(from).find((feature) => hasVertexAt(feature, from.at) && hasVertexAt(feature, to.at));
    return holder ? [from, to].map((name) => ({ ...name, id: holder.id })) : refuse('gone.vertex');
  }
  return [nearest.each.start, nearest.each.end].map(([x, y]) => ({ layer: from.layer, id: nearest.id, at: [x, y] }));
}

/** A script names a vertex by its number, which means nothing in another version of the feature. */
function withNames({ tool, layer, ids, args: given }: Intent, { earlier }: Succession): Args | Refusal {
  const { vertex, before, to, point, ...rest } = given as Args;
  const named = (index: number): (VertexName & { geometry: Geometry })[] =>
    ids.flatMap((id) => {
      const geometry = earlier({ layer, id })?.geometry;
      const position = geometry && vertexAt(geometry, index);
      return geometry && position ? { layer, id, at: [position[0], position[1]], geometry } : [];
    });
  const index = vertex ?? before;
  if (typeof index !== 'number' || !/Vertex$/.test(tool)) return given as Args;
  const own = named(index);
  const bare = ({ geometry: _, ...name }: (typeof own)[number]): VertexName => name;
  if (own.length === 0) return refuse('gone.vertex');
  if (tool === 'deleteVertex') return { ...rest, vertices: own.map(bare) };
  if (tool === 'moveVertex')
    return { moves: own.map((each) => ({ ...bare(each), ...destinationAt(to as Position, each.geometry.layout) })) };
  const [previous] = named(index - 1);
  if (!previous || own.length > 1) return refuse('gone.vertex');
  return {
    ...rest,
    between: [previous, own[0]].map(bare),
    ...destinationAt(point as Position, own[0].geometry.layout),
  };
}

export function followVertices(intent: Intent, succession: Succession, reach: number): Args | Refusal {
  const isAsItWas = (id: FeatureRef['id']): boolean => {
    const [heir, ...more] = succession.successors({ layer: intent.layer, id });
    return (
      more.length === 0 &&
      equalGeometries(heir?.geometry ?? null, succession.earlier({ layer: intent.layer, id })?.geometry ?? null)
    );
  };
  const args = intent.ids.every(isAsItWas) ? (intent.args as Args) : withNames(intent, succession);
  if (isRefusal(args)) return args;
  const key = ['moves', 'vertices', 'between'].find((name) => Array.isArray(args[name]));
  if (!key) return args;
  const names = args[key] as VertexName[];
  const followed =
    key === 'between' ? followEdge(names, args.to as Position, succession, reach) : followNames(names, succession);
  return isRefusal(followed) ? followed : { ...args, [key]: followed };
}
