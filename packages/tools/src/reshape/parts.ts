import type { Stores } from '@metes/editor';
import {
  type Command,
  type Editor,
  layerLayout,
  type Overlay,
  PathGesture,
  type Pointer,
  PointsGesture,
  pickFeature,
  shapeOverlay,
  type Tool,
  toolCommand,
  vertexIn,
  type Wish,
} from '@metes/editor';
import { addPartRefusal, nearestPart, proposeReverse } from '@metes/edits/parts';
import { MAX_MAGNITUDE, positionJson } from '@metes/edits/tools/arguments';
import type { Intent } from '@metes/edits/tools/intent';
import {
  formatWkt,
  type Geometry,
  lineString,
  type Position,
  point,
  positionsAlong,
  rotate,
  singleParts,
} from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { refuse } from '@metes/refusals';
import { toleranceIn } from '../layer-units.ts';
import { activeLayer, cannotEditSelection, cannotReshape, hasGeometry, holds, holdsKinds } from '../requirements.ts';
import { clickGesture } from './editing-gestures.ts';

function cannotAddPart(editor: Stores<'project' | 'selection'>): string | null {
  const blocked = cannotEditSelection(editor, 'updateGeometry');
  if (blocked) return blocked;
  const layer = activeLayer(editor);
  const selected = editor.selection.features(layer.id);
  return selected.length === 1 ? (addPartRefusal(layer, selected[0])?.reason ?? null) : 'Select just one feature.';
}

function addingPart(editor: Editor): Tool {
  const { edits, selection } = editor;
  const layer = activeLayer(editor);
  const selected = (): Feature | undefined => selection.features(layer.id)[0];
  const propose = (part: Geometry, feature = selected()): Intent | null =>
    feature
      ? edits.intent('addPart', layer, [feature], {
          part: formatWkt(part),
          boundaryTolerance: toleranceIn(editor, layer),
        })
      : null;
  const done = (part: Geometry): Promise<unknown> => edits.apply(() => propose(part));
  const kind =
    selected()?.geometry?.parts[0]?.kind ?? (['polygon', 'line'] as const).find((each) => holds(layer, each));
  if (kind && kind !== 'point') {
    return new PathGesture(editor, {
      kind,
      prompt: 'Click the first point of the new part.',
      preview: (part) => edits.preview(propose(part)),
      done,
    });
  }
  return new PointsGesture(editor, {
    prompts: ['Click to add a point to the selected feature.'],
    done: ([placed]) => done(point(vertexIn(editor, layer, placed), layerLayout(layer))),
  });
}

/** `show` gets the clicked part as the map draws it. */
function onPart(
  editor: Stores<'edits' | 'features' | 'input' | 'project' | 'tasks'>,
  prompt: string,
  propose: (layer: Layer, feature: Feature, place: Position) => NonNullable<Wish>,
  show: (part: Geometry) => Overlay[],
): Tool {
  const layer = activeLayer(editor);
  const picked = (pointer: Pointer): Feature | undefined => pickFeature(editor, [layer], pointer)?.feature;
  return clickGesture(
    editor,
    prompt,
    (pointer) => {
      const feature = picked(pointer);
      return feature
        ? propose(layer, feature, editor.project.fromMap(layer)(pointer.position))
        : refuse('no_feature', { layer: layer.name });
    },
    (_, pointer) => {
      const drawn = editor.features.of(layer.id).mapGeometry(picked(pointer));
      return drawn ? show(singleParts(drawn)[nearestPart(drawn, pointer.position)]) : [];
    },
  );
}

/** The part nearest to the click goes, however far that is. */
function deletingPart(editor: Stores<'edits' | 'features' | 'input' | 'project' | 'tasks'>): Tool {
  const intent = (layer: Layer, feature: Feature, place: Position): Intent =>
    editor.edits.intent('deletePart', layer, [feature], { point: positionJson(place), tolerance: MAX_MAGNITUDE });
  return onPart(editor, 'Click the part to delete.', intent, (part) => shapeOverlay('rubberBand', part));
}

/** An arrowhead at the line's start, which is to become its end. */
function reversedArrow({ project }: Stores<'project'>, line: Geometry): Overlay[] {
  return positionsAlong(line, [0]).flatMap(({ position: [x, y], angle }) => {
    const size = project.pixels(14);
    const head = lineString([
      [x + size, y + size / 2],
      [x, y],
      [x + size, y - size / 2],
    ]);
    return [...shapeOverlay('preview', line), ...shapeOverlay('preview', rotate(head, -angle, [x, y]))];
  });
}

export const PART_COMMANDS: readonly Command[] = [
  toolCommand({
    id: 'add-part',
    name: 'Add part',
    icon: 'grid-2x2-plus',
    group: 'reshape',
    relevant: hasGeometry,
    keepsSelection: true,
    blocked: cannotAddPart,
    start: addingPart,
  }),
  toolCommand({
    id: 'delete-part',
    name: 'Delete part',
    icon: 'grid-2x2-x',
    group: 'reshape',
    relevant: hasGeometry,
    blocked: cannotReshape,
    start: deletingPart,
  }),
  toolCommand({
    id: 'reverse-line',
    name: 'Reverse line',
    icon: 'arrow-left-right',
    group: 'reshape',
    relevant: holdsKinds('line'),
    blocked: cannotReshape,
    start: (editor) =>
      onPart(editor, 'Click a line to reverse it. The arrow shows its new direction.', proposeReverse, (line) =>
        reversedArrow(editor, line),
      ),
  }),
];
