import type { Stores } from '@metes/editor';
import {
  Amount,
  type Carried,
  CarryGesture,
  type Command,
  type Editor,
  FREE_POINT,
  flat,
  markerOverlay,
  type NumberOption,
  type OutlineVertex,
  type Overlay,
  type Placed,
  type Pointer,
  placeIn,
  storedVertex,
  toolCommand,
} from '@metes/editor';
import { proposeCorner } from '@metes/edits/cut-corner';
import type { Proposal } from '@metes/edits/proposal';
import { vertexGroup } from '@metes/edits/shared-vertices';
import { chamfer, distance, fillet, type Geometry } from '@metes/geometry';
import { isRefusal, type Refusal } from '@metes/refusals';
import { groundUnit, planeOf } from '../layer-units.ts';
import { inUnit, numberOption } from '../options.ts';
import { activeLayer, cannotReshape, holdsKinds } from '../requirements.ts';
import { unchanged } from '../targets.ts';
import { edgeAt, edgeReach } from './edges.ts';

const SECOND_DISTANCE = numberOption('chamfer-second', 'Second distance (0 for the same)', 0, { min: 0 });

interface CornerCut {
  readonly name: string;
  readonly icon: string;
  readonly amount: string;
  readonly options: readonly NumberOption[];
  cut(geometry: Geometry, vertex: number, size: number, editor: Editor): Geometry | Refusal;
}

function cornerAt(
  editor: Stores<'outlines' | 'project' | 'selection' | 'settings'>,
  { position }: Pointer,
): OutlineVertex | null {
  const edge = edgeAt(editor, [activeLayer(editor)], position);
  if (!edge) return null;
  const { start, end, index, arc } = edge.map;
  const isStart = distance(start, position) <= distance(end, position);
  const map = flat(isStart ? start : end);
  const near = distance(map, position) <= edgeReach(editor);
  return near ? { outline: edge.outline, index: isStart ? index : index + (arc ? 2 : 1), map } : null;
}

function pickUp(editor: Editor, { name, amount: label, cut }: CornerCut, { outline, index }: OutlineVertex): Carried {
  const { layer, stored } = outline;
  const corner = storedVertex(outline, index);
  const plane = planeOf(editor, layer, corner);
  const amount = new Amount(label, groundUnit(editor, layer), (to) =>
    distance(plane.to(corner), plane.to(placeIn(editor, layer, to))),
  );
  const propose = (to: Placed): Proposal | Refusal => {
    const feature = unchanged(editor, outline);
    if (isRefusal(feature)) return feature;
    const group = vertexGroup(layer, feature.id, stored, [index]);
    return proposeCorner(name, group, (shape, vertex) => cut(shape, vertex, amount.at(to), editor), plane);
  };
  return {
    nextPoint: FREE_POINT,
    hint: `Move away to set the ${label.toLowerCase()} and click, or type it and press Enter.`,
    amount,
    preview(to) {
      const proposal = propose(to);
      const lines = [
        `${amount.text(to)} ${amount.unit}`,
        ...(isRefusal(proposal) && amount.at(to) > 0 ? [proposal.reason] : []),
      ];
      return [...editor.edits.preview(proposal), { type: 'label', position: to.map, lines }];
    },
    drop: (to) => editor.edits.apply(() => propose(to)),
  };
}

function cornerTool(cut: CornerCut): Command {
  return toolCommand({
    id: cut.name.toLowerCase(),
    name: cut.name,
    icon: cut.icon,
    group: 'reshape',
    relevant: holdsKinds('line', 'polygon'),
    blocked: cannotReshape,
    start(editor) {
      const gesture = new CarryGesture(editor, {
        prompt: 'Click a corner between two straight segments.',
        pickUp(pointer) {
          const corner = cornerAt(editor, pointer);
          return corner && pickUp(editor, cut, corner);
        },
      });
      const carried = gesture.overlays.bind(gesture);
      const overlays = (): readonly Overlay[] => {
        const corner =
          !gesture.carried.value && editor.input.cursor.value && cornerAt(editor, editor.input.cursor.value);
        return corner ? markerOverlay('hoveredVertex', [corner.map]) : carried();
      };
      const unit = groundUnit(editor, activeLayer(editor));
      return Object.assign(gesture, { overlays, options: () => inUnit(unit, ...cut.options) });
    },
  });
}

export const CORNER_COMMANDS: readonly Command[] = [
  cornerTool({
    name: 'Chamfer',
    icon: 'octagon',
    amount: 'Distance',
    options: [SECOND_DISTANCE],
    cut: (geometry, vertex, size, { settings }) =>
      chamfer(geometry, vertex, size, settings.option(SECOND_DISTANCE) || size),
  }),
  cornerTool({ name: 'Fillet', icon: 'square-round-corner', amount: 'Radius', options: [], cut: fillet }),
];
