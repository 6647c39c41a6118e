import {
  bearing,
  distance,
  lineString,
  type Position,
  pathChords,
  RADIANS_PER_DEGREE,
  type Segment,
} from '@metes/geometry';
import type { Editor, Stores } from '../editor.ts';
import { markerOverlay, type Overlay, shapeOverlay } from '../overlay.ts';
import type { Placed } from '../placing/placed.ts';
import { pickSegment } from '../placing/snap.ts';

export function segmentOverlay(segment: Segment | null | undefined): Overlay[] {
  return shapeOverlay('reference', segment && lineString([segment.start, segment.end], 'XY'));
}

/** A line right across the view. */
function guideLine({ project }: Stores<'project'>, [x, y]: Position, degrees: number): Overlay[] {
  const [left, bottom, right, top] = project.viewport.value.box;
  const dx = Math.cos(degrees * RADIANS_PER_DEGREE);
  const dy = Math.sin(degrees * RADIANS_PER_DEGREE);
  const middle = ((left + right) / 2 - x) * dx + ((bottom + top) / 2 - y) * dy;
  const half = distance([left, bottom], [right, top]) / 2;
  return shapeOverlay('guide', lineString([middle - half, middle + half].map((t) => [x + dx * t, y + dy * t])));
}

function lockGuides(editor: Stores<'cad' | 'placing' | 'project'>, target: Placed | null): Overlay[] {
  const { d, a, x, y } = editor.cad.locks.value;
  const previous = editor.placing.previous.value;
  const before = previous.at(-2)?.map;
  const last = previous.at(-1)?.map;
  const guides: Overlay[] = [];
  if (x.value !== null) guides.push(...guideLine(editor, [x.value + (x.relative && last ? last[0] : 0), 0], 90));
  if (y.value !== null) guides.push(...guideLine(editor, [0, y.value + (y.relative && last ? last[1] : 0)], 0));
  const angle = a.value ?? target?.commonAngle;
  if (last && angle !== undefined)
    guides.push(...guideLine(editor, last, angle + (a.relative && before ? bearing(before, last) : 0)));
  if (last && d.value) {
    const points = [d.value, -d.value, d.value].map((dx): Position => [last[0] + dx, last[1]]);
    guides.push(...shapeOverlay('guide', lineString(pathChords({ points, arcs: [1] }))));
  }
  return [...guides, ...markerOverlay('target', guides.length > 0 && target ? [target.map] : [])];
}

/** Snap markers and the guides of advanced digitizing, while a tool waits for a point. */
export function nextPointOverlays(editor: Editor): Overlay[] {
  const { placing, cad, input } = editor;
  const nextPoint = placing.nextPoint.value;
  if (!nextPoint) return [];
  const pointer = input.cursor.value;
  if (cad.alignment.value)
    return segmentOverlay(pointer && pickSegment(editor, pointer.position, nextPoint.sketch)?.segment);
  const target = placing.target.value;
  const marker: Overlay[] = target?.snap ? [{ type: 'snap', kind: target.snap, position: target.map }] : [];
  if (!cad.active.value) return marker;
  const built = cad.constructionPoints.value.map(({ map }) => map);
  const thread = built.length > 0 && target ? lineString([...built, target.map]) : null;
  return [
    ...segmentOverlay(cad.reference.value),
    ...shapeOverlay('guide', thread),
    ...lockGuides(editor, target),
    ...markerOverlay('constructionPoint', built),
    ...marker,
  ];
}
