import { CarryGesture, type Command, type Editor, placeIn, type Tool, toolCommand } from '@metes/editor';
import { proposeCopies, proposeMoveFeatures } from '@metes/edits/transform-features';
import { activeLayer, cannotEdit, cannotReshape, hasGeometry } from '../requirements.ts';
import { carrying, featuresToCarry } from './carried-features.ts';

function carryFeatures(editor: Editor, verb: string, propose: typeof proposeMoveFeatures): Tool {
  return new CarryGesture(editor, {
    prompt: `Click a feature to ${verb}, or with a selection the point to ${verb} it from.`,
    snapsOrigin: true,
    pickUp(pointer, origin, dragging) {
      const layer = activeLayer(editor);
      const features = featuresToCarry(editor, pointer, origin, dragging);
      if (features.length === 0) return null;
      return {
        nextPoint: { layer: null, previous: [origin] },
        hint: 'Click where that point goes. D and A take a distance and an angle.',
        ...carrying(editor, features, (now, to) =>
          propose(layer, now, placeIn(editor, layer, origin), placeIn(editor, layer, to)),
        ),
      };
    },
  });
}

export const MOVE_COMMANDS: readonly Command[] = [
  toolCommand({
    id: 'move',
    name: 'Move feature(s)',
    icon: 'move',
    keys: ['W'],
    group: 'transform',
    relevant: hasGeometry,
    blocked: cannotReshape,
    start: (editor) => carryFeatures(editor, 'move', proposeMoveFeatures),
  }),
  toolCommand({
    id: 'copy-move',
    name: 'Copy and move feature(s)',
    keywords: 'duplicate',
    icon: 'copy-plus',
    keys: ['Shift+W'],
    group: 'transform',
    relevant: hasGeometry,
    blocked: (editor) => cannotEdit(editor, 'insert'),
    start: (editor) => carryFeatures(editor, 'copy', proposeCopies),
  }),
];
