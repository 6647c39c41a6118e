import type { Stores } from '@metes/editor';
import { markerOverlay, type Overlay, type Placed, shapeOverlay } from '@metes/editor';
import { positionsOf, type VertexGroup } from '@metes/edits/shared-vertices';
import { boxOf, fromParts, type Part, type Position, segmentize } from '@metes/geometry';
import type { Feature } from '@metes/model';

interface MovePreview {
  isMoving(feature: Feature, index: number): boolean;
  preview(to: Placed): Overlay[];
}

/** Finds the segments at the moving vertices once, so that each move costs the same however large the features are. */
export function movePreview(
  editor: Stores<'outlines' | 'project' | 'settings'>,
  groups: readonly VertexGroup[],
  from: Position,
): MovePreview {
  const { project, outlines, settings } = editor;
  const moving = new Map(groups.map(({ geometry, indices }) => [geometry, indices]));
  const isMoving = ({ geometry }: Feature, index: number): boolean =>
    (geometry && moving.get(geometry)?.has(index)) ?? false;
  const places = groups.flatMap((group) => positionsOf(group).map(project.toMap(group.layer)));
  const layers = [...new Set(groups.map(({ layer }) => layer))];
  const edges = outlines
    .edgesIn(layers, boxOf(places), ({ feature }) => feature.geometry !== null && moving.has(feature.geometry))
    .map(({ outline, map: { start, end, arc, index } }) =>
      (arc ? [start, arc.middle, end] : [start, end]).map((position, i) => ({
        position,
        moves: isMoving(outline.feature, index + i),
      })),
    )
    .filter((vertices) => vertices.some(({ moves }) => moves));
  return {
    isMoving,
    preview(to) {
      const moved = ([x, y]: Position): Position => [to.map[0] + (x - from[0]), to.map[1] + (y - from[1])];
      const parts = (settings.digitizing.value.liveRubberBand ? edges : []).map((vertices): Part => {
        const points = vertices.map(
          ({ position, moves }): Position => (moves ? moved(position) : [position[0], position[1]]),
        );
        return { kind: 'line', paths: [points.length === 3 ? { points, arcs: [1] } : { points }] };
      });
      const band = parts.length > 0 ? segmentize(fromParts(parts, 'XY')) : null;
      return [...shapeOverlay('rubberBand', band), ...markerOverlay('sketchVertex', places.map(moved))];
    },
  };
}
