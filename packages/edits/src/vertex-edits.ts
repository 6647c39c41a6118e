import { deleteVertices, extendLine, forEachPath, type Geometry, insertVertex, type Position } from '@metes/geometry';
import type { Update } from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import { junctionRefusal } from './following/junction-vertex.ts';
import type { Proposal } from './proposal.ts';
import { type VertexGroup, withSharedVertices } from './shared-vertices.ts';
import type { Surroundings } from './surroundings.ts';

export function changeGroups(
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

/** A feature that loses all its vertices stays, without a geometry. A point that only stands on one is left alone. */
export function proposeDelete(
  label: string,
  groups: readonly VertexGroup[],
  surroundings: Surroundings,
): Proposal | Refusal {
  const proposal = changeGroups(label, groups, ({ geometry, indices }) => deleteVertices(geometry, [...indices]));
  if (isRefusal(proposal) || surroundings.topologicalLayers.length === 0) return proposal;
  const updates = proposal.changes.filter((change) => change.op === 'update');
  const changes = updates.map((update) => ({ ...update, leaves: 'points' as const }));
  return junctionRefusal(groups, updates, surroundings) ?? { label, changes };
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
  return changeGroups('Add vertex', sharedSides(side, surroundings), (group) =>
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
  return changeGroups('Extend line', [end], ({ geometry, indices }) => extendLine(geometry, [...indices][0], to));
}
