import {
  distance,
  hasArcs,
  hasM,
  hasZ,
  isStep,
  type Layout,
  leastBy,
  moveVertices,
  type Position,
  placeKey,
  samePlace,
  vertexAddress,
  vertexAt,
} from '@metes/geometry';
import { featureKey, type Layer } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import * as z from 'zod/mini';
import { lineEndsOf } from '../line-ends.ts';
import type { Proposal } from '../proposal.ts';
import { unitedGroups, type VertexGroup, withSharedVertices } from '../shared-vertices.ts';
import type { Surroundings } from '../surroundings.ts';
import { changeGroups } from '../vertex-edits.ts';
import { measureJson, numberArgument, positionArgument } from './arguments.ts';
import { groupsOf, type NamedVertex } from './vertex-names.ts';

/** Where a vertex goes. */
export const destination = {
  /** x and y, in the CRS of the vertex's layer. */
  to: positionArgument,
  z: z.optional(numberArgument),
  m: z.optional(numberArgument),
  /** The same place in the CRS that it was picked in. A layer in that CRS gets these very numbers. */
  exactly: z.optional(z.strictObject({ crs: z.string(), at: positionArgument })),
};

export type Destination = z.infer<z.ZodMiniObject<typeof destination>>;

export interface VertexMove extends NamedVertex {
  readonly destination: Destination;
  /** Others keep their vertex in that place, also under topological editing. */
  readonly isAlone?: boolean;
  /** Only its own Z and M change, and not those of the vertices that follow it. */
  readonly keepsOthersMeasures?: boolean;
}

/** x and y of a destination for a vertex of `from`, as the layer `into` has them. */
export function placeFor({ to, exactly }: Destination, from: Layer, into: Layer, surroundings: Surroundings): Position {
  const [x, y] = exactly?.crs === into.crs ? exactly.at : surroundings.transform(from, into)(to);
  return [x, y];
}

/** `place` with the measures that are given, and otherwise those of `own`. */
export function withMeasures(
  [x, y]: Position,
  { z, m }: Pick<Destination, 'z' | 'm'>,
  own: Position,
  layout: Layout,
): Position {
  return [x, y, ...(hasZ(layout) ? [z ?? own[2]] : []), ...(hasM(layout) ? [m ?? own[layout.length - 1]] : [])];
}

/** A position of a geometry in `layout` as a destination. */
export function destinationAt(position: Position, layout: Layout): Destination {
  const z = hasZ(layout) ? position[2] : undefined;
  const m = hasM(layout) ? position[layout.length - 1] : undefined;
  return { to: [position[0], position[1]], z: measureJson(z), m: measureJson(m) };
}

function startOf({ geometry, index }: NamedVertex): Position {
  return vertexAt(geometry, index) as Position;
}

function isArcMiddle({ geometry, index }: NamedVertex): boolean {
  const at = vertexAddress(geometry, index);
  return at !== null && (geometry.parts[at.part].paths[at.path].arcs?.includes(at.offset) ?? false);
}

/** Chords that pass through the middle of an arc follow the whole arc, and not that one vertex. */
function sharingWith(leaders: readonly VertexMove[], surroundings: Surroundings): VertexGroup[] {
  const sharers = (some: readonly VertexMove[]): VertexGroup[] => withSharedVertices(groupsOf(some), surroundings);
  const isOfChords = ({ geometry, indices }: VertexGroup): boolean =>
    !hasArcs(geometry) &&
    geometry.parts[0].kind !== 'point' &&
    !lineEndsOf(geometry).some(({ vertex }) => indices.has(vertex));
  return [
    ...sharers(leaders.filter((move) => !isArcMiddle(move))),
    ...sharers(leaders.filter(isArcMiddle)).filter((group) => !isOfChords(group)),
  ];
}

/** Under topological editing, each vertex in the same place as one that moves goes where that goes. */
export function proposeMoves(
  label: string,
  moves: readonly VertexMove[],
  surroundings: Surroundings,
): Proposal | Refusal {
  const own = new Map(moves.map((move) => [`${move.index}/${featureKey(move.layer.id, move.id)}`, move]));
  const leaders = moves.filter(({ isAlone }) => !isAlone);
  const leaderAt = new Map(leaders.map((move) => [`${move.layer.crs} ${placeKey(startOf(move))}`, move]));
  const leaderOf = (layer: Layer, position: Position): VertexMove =>
    leaderAt.get(`${layer.crs} ${placeKey(position)}`) ??
    leastBy(moves, (move) => distance(surroundings.transform(move.layer, layer)(startOf(move)), position)) ??
    moves[0];

  const endOf = ({ layer, id, geometry }: VertexGroup, index: number): Position => {
    const position = vertexAt(geometry, index) as Position;
    const named = own.get(`${index}/${featureKey(layer.id, id)}`);
    const move = named ?? leaderOf(layer, position);
    const stays = samePlace(startOf(move), move.destination.to);
    const place = named
      ? move.destination.to
      : stays
        ? position
        : placeFor(move.destination, move.layer, layer, surroundings);
    const isSameFeature = move.layer.id === layer.id && move.id === id;
    // The other end of a vertical drop goes along, at its own height.
    const takesMeasures = isSameFeature ? !isStep(startOf(move), position) : !move.keepsOthersMeasures;
    return withMeasures(place, takesMeasures ? move.destination : {}, position, geometry.layout);
  };
  const groups = unitedGroups([...groupsOf(moves), ...sharingWith(leaders, surroundings)]);
  return changeGroups(label, groups, (group) =>
    moveVertices(
      group.geometry,
      [...group.indices].map((vertex) => ({ vertex, to: endOf(group, vertex) })),
    ),
  );
}
