import {
  deleteVertices,
  extendLine,
  forEachPath,
  type Geometry,
  insertVertex,
  moveVertices,
  type Position,
  vertexAt,
} from '@metes/geometry';
import { isRefusal, type Refusal, type Update } from '@metes/model';
import type { Proposal, Surroundings } from './proposal.ts';
import { type VertexGroup, withSharedVertices } from './shared-vertices.ts';

/** Where a vertex of a group goes. With x and y alone it keeps its Z and M. */
export type Destination = (group: VertexGroup, position: Position) => Position;

function reshape(
  label: string,
  groups: readonly VertexGroup[],
  change: (group: VertexGroup) => Geometry | null | Refusal,
): Proposal | Refusal {
  const changes: Update[] = [];
  for (const group of groups) {
    const geometry = change(group);
    if (isRefusal(geometry)) return geometry;
    if (geometry !== group.geometry) changes.push({ op: 'update', layer: group.layer.id, id: group.id, geometry });
  }
  return { label, changes };
}

export function proposeMove(
  label: string,
  groups: readonly VertexGroup[],
  to: Destination,
  surroundings: Surroundings,
): Proposal | Refusal {
  return reshape(label, withSharedVertices(groups, surroundings), (group) =>
    moveVertices(
      group.geometry,
      [...group.indices].map((vertex) => ({ vertex, to: to(group, vertexAt(group.geometry, vertex) as Position) })),
    ),
  );
}

/** A feature that loses all its vertices stays, without a geometry. A point that only stands on one is left alone. */
export function proposeDelete(
  label: string,
  groups: readonly VertexGroup[],
  surroundings: Surroundings,
): Proposal | Refusal {
  const isChosen = ({ layer, id }: VertexGroup): boolean =>
    groups.some((each) => each.layer.id === layer.id && each.id === id);
  const affected = withSharedVertices(groups, surroundings).filter(
    (group) => group.geometry.parts.some(({ kind }) => kind !== 'point') || isChosen(group),
  );
  return reshape(label, affected, ({ geometry, indices }) => deleteVertices(geometry, [...indices]));
}

/** Two vertices that follow each other. */
export interface Side {
  readonly from: VertexGroup;
  readonly to: VertexGroup;
}

/** Per feature that runs between the same two places, the indices before which a vertex would go between them. */
function sharedSides({ from, to }: Side, surroundings: Surroundings): VertexGroup[] {
  const ends = withSharedVertices([to], surroundings);
  return withSharedVertices([from], surroundings).flatMap((group) => {
    const other = ends.find(({ layer, id }) => layer.id === group.layer.id && id === group.id)?.indices;
    if (!other) return [];
    const firsts = new Set<number>();
    forEachPath(group.geometry, (_, first) => firsts.add(first));
    const befores = [...group.indices].flatMap((i) => [
      ...(other.has(i + 1) ? [i + 1] : []),
      ...(other.has(i - 1) ? [i] : []),
    ]);
    return [{ ...group, indices: new Set(befores.filter((before) => !firsts.has(before))) }];
  });
}

/** `at` gives the new vertex for each feature; a Z or M that it leaves out is interpolated. */
export function proposeInsert(
  side: Side,
  at: (group: VertexGroup) => Position,
  surroundings: Surroundings,
): Proposal | Refusal {
  return reshape('Add vertex', sharedSides(side, surroundings), (group) =>
    [...group.indices]
      .sort((a, b) => b - a)
      .reduce<Geometry | Refusal>(
        (geometry, before) => (isRefusal(geometry) ? geometry : insertVertex(geometry, before, at(group))),
        group.geometry,
      ),
  );
}

/** `end` holds the first or last vertex of a line. */
export function proposeExtend(end: VertexGroup, to: Position): Proposal | Refusal {
  return reshape('Extend line', [end], ({ geometry, indices }) => extendLine(geometry, [...indices][0], to));
}
