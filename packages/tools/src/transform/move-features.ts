import type { Stores } from '@metes/editor';
import { CarryGesture, type Command, type Editor, placeIn, type Tool, toolCommand, type Wish } from '@metes/editor';
import { positionJson } from '@metes/edits/tools/arguments';
import { proposeCopies } from '@metes/edits/transform-features';
import type { Position } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { activeLayer, cannotEdit, cannotReshape, hasGeometry } from '../requirements.ts';
import { carrying, featuresToCarry } from './carried-features.ts';

type Carry = (layer: Layer, features: readonly Feature[], from: Position, to: Position) => Wish;

function moving({ edits }: Stores<'edits'>): Carry {
  return (layer, features, from, to) =>
    edits.intent('translate', layer, features, { from: positionJson(from), to: positionJson(to), allowInvalid: true });
}

function carryFeatures(editor: Editor, verb: string, propose: Carry): Tool {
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
    start: (editor) => carryFeatures(editor, 'move', moving(editor)),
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
