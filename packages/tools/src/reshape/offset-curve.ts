import type { Stores } from '@metes/editor';
import {
  Amount,
  type Carried,
  CarryGesture,
  type Editor,
  FREE_POINT,
  type OutlineEdge,
  outlineOf,
  type Placed,
  type Pointer,
  pickFeature,
  placeIn,
  shapeOverlay,
  storedSegment,
  toolCommand,
  type Wish,
} from '@metes/editor';
import { curveAt, offsetThrough, proposeOffsetCopy, shapeOfCurve } from '@metes/edits/offset-features';
import { onPlane } from '@metes/edits/plane';
import { positionJson } from '@metes/edits/tools/arguments';
import {
  centroid,
  distance,
  leastBy,
  nearestOnSegment,
  pointOnSegment,
  type Segment,
  segmentize,
  segmentsOf,
} from '@metes/geometry';
import { transformGeometry } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { computed } from '@preact/signals-core';
import { groundUnit, planeOf } from '../layer-units.ts';
import { joinOptions, joinStyle } from '../options.ts';
import { activeLayer, cannotEdit, cannotReshape, holds, holdsKinds } from '../requirements.ts';
import { unchanged } from '../targets.ts';
import { edgeAt } from './edges.ts';

/** An edge of the active layer or, failing that, of another whose parallel the active layer can hold. */
function curveUnder(
  editor: Stores<'features' | 'outlines' | 'project' | 'selection' | 'settings'>,
  pointer: Pointer,
): OutlineEdge | null {
  const layer = activeLayer(editor);
  const others = editor.project.visibleLayers.value.filter((each) => holds(layer, 'line') || holds(each, 'polygon'));
  const edge = edgeAt(editor, [layer], pointer.position) ?? edgeAt(editor, others, pointer.position);
  if (edge) return edge;
  const outline = outlineOf(editor, layer, pickFeature(editor, [layer], pointer)?.feature);
  if (!outline) return null;
  const away = (segment: Segment): number => distance(nearestOnSegment(segment, pointer.position), pointer.position);
  const map = leastBy(segmentsOf(outline.map), away);
  return map ? { outline, map } : null;
}

function pickUp(editor: Editor, pointer: Pointer): Carried | null {
  const layer = activeLayer(editor);
  const edge = curveUnder(editor, pointer);
  if (!edge) return null;
  const { outline } = edge;
  const curve = curveAt(outline.stored, edge.map.index);
  const shape = transformGeometry(
    shapeOfCurve(outline.stored, curve),
    editor.edits.surroundings().transform(outline.layer, layer),
  );
  if (!shape) return null;
  const plane = planeOf(editor, layer, centroid(shape));
  const flat = onPlane(plane, shape);
  const isOwn = outline.layer.id === layer.id;
  const amount = new Amount('Offset', groundUnit(editor, layer), (to) =>
    offsetThrough(flat, plane.to(placeIn(editor, layer, to))),
  );
  const propose = (to: Placed, { ctrl }: Pointer): Wish => {
    const offset = { ...joinStyle(editor), distance: amount.at(to) };
    if (offset.distance === 0) return null;
    if (ctrl || !isOwn) return proposeOffsetCopy(layer, outline, shape, offset, plane);
    const feature = unchanged(editor, outline);
    if (isRefusal(feature)) return feature;
    const at = positionJson(pointOnSegment(storedSegment(edge), 0.5));
    return editor.edits.intent('offsetCurve', layer, [feature], { ...offset, at, plane: 'ground' });
  };
  return {
    nextPoint: FREE_POINT,
    hint: `Click where the ${isOwn ? 'curve' : 'copy'} goes, or type a distance and press Enter.${isOwn ? ' Ctrl makes a copy.' : ''}`,
    amount,
    preview: (to) => [
      ...editor.edits.preview(propose(to, editor.placing.pointer.value)),
      { type: 'label', position: to.map, lines: [`${amount.text(to)} ${amount.unit}`] },
    ],
    drop: (to, last) => editor.edits.apply(() => propose(to, last)),
  };
}

export const OFFSET_CURVE_COMMAND = toolCommand({
  id: 'offset-curve',
  name: 'Offset curve',
  keywords: 'parallel join style quadrant segments miter limit',
  icon: 'rainbow',
  keys: ['O'],
  group: 'reshape',
  relevant: holdsKinds('line', 'polygon'),
  blocked: (editor) => cannotEdit(editor, 'insert') && cannotReshape(editor),
  start(editor) {
    const gesture = new CarryGesture(editor, {
      prompt: 'Click a line or an outline. One of another layer is copied into this one.',
      pickUp: (pointer, _, dragging) =>
        dragging && !edgeAt(editor, editor.project.visibleLayers.value, pointer.position)
          ? null
          : pickUp(editor, pointer),
    });
    const hovered = computed(() => {
      const pointer = editor.input.cursor.value;
      return pointer && !gesture.carried.value ? curveUnder(editor, pointer)?.outline.map : null;
    });
    const highlight = computed(() => shapeOverlay('highlight', hovered.value && segmentize(hovered.value)));
    return Object.assign(gesture, { options: () => joinOptions(editor), backdrop: () => highlight.value });
  },
});
