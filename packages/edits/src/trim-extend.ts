import {
  distance,
  forEachVertex,
  type Geometry,
  isRefusal,
  leastBy,
  ontoOutlines,
  type Position,
  point,
  type Refusal,
  samePlace,
  trimExtend,
  vertexAt,
} from '@metes/geometry';
import type { Layer } from '@metes/model';
import type { Shaped } from './checks/finding.ts';
import type { Proposal, Surroundings } from './proposal.ts';
import { vertexGroup } from './shared-vertices.ts';
import { hasPolygon, toleranceOf } from './tolerance.ts';
import { type Destination, proposeMove } from './vertex-edits.ts';

/** In the CRS of the layer that is edited. */
export interface Limit {
  readonly edge: readonly [Position, Position];
  /** The geometry that has the edge. Where it goes on nearly straight, the new end lands on it. */
  readonly outline: Geometry | null;
}

/** Under topological editing the neighbours of a polygon follow its corner. The end of a line leaves its junction. */
export function proposeTrimExtend(
  layer: Layer,
  { id, geometry }: Shaped,
  click: Position,
  { edge, outline }: Limit,
  surroundings: Surroundings,
): Proposal | Refusal {
  const result = trimExtend(geometry, click, edge);
  if (isRefusal(result)) return result;
  const { vertexReach } = toleranceOf(layer.precision, surroundings.isGeographic(layer));
  const moves: { index: number; from: Position; to: Position }[] = [];
  const before: Position[] = [];
  forEachVertex(geometry, (position) => before.push(position));
  forEachVertex(result, (to, index) => {
    if (samePlace(before[index], to)) return;
    const landed = ontoOutlines(point(to, result.layout), outline ? [outline] : [], vertexReach);
    moves.push({ index, from: before[index], to: vertexAt(landed, 0) as Position });
  });
  const destination: Destination = (group, position) => {
    const there = surroundings.transform(layer, group.layer);
    const back = surroundings.transform(group.layer, layer);
    const { to } = leastBy(moves, ({ from }) => distance(from, back(position))) ?? moves[0];
    const [x, y] = there(to);
    return group.layer.id === layer.id && group.id === id ? to : [x, y];
  };
  const group = vertexGroup(
    layer,
    id,
    geometry,
    moves.map(({ index }) => index),
  );
  const followed = hasPolygon(geometry) ? surroundings : { ...surroundings, topologicalLayers: [] };
  return proposeMove('Trim/extend feature', [group], destination, followed);
}
