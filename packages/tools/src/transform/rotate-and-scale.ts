import type { Stores } from '@metes/editor';
import { Amount, type Command, type Editor, type Placed, placeIn, type ToolCommand, toolCommand } from '@metes/editor';
import { positionJson } from '@metes/edits/tools/arguments';
import { proposeScale } from '@metes/edits/transform-features';
import { distance } from '@metes/geometry';
import { planeOf } from '../layer-units.ts';
import { numberOption } from '../options.ts';
import { activeLayer, cannotReshape, hasGeometry } from '../requirements.ts';
import { type Anchored, AnchoredGesture } from './anchored-gesture.ts';
import { azimuth, inSteps } from './angles.ts';

const STEP = numberOption('rotate-step', 'Snap to', 0, { min: 0, max: 180, unit: '°' });
const SHIFT_STEP_DEGREES = 45;

function rotation(editor: Stores<'edits' | 'placing' | 'project' | 'settings'>): Anchored {
  const { settings, placing } = editor;
  return {
    verb: 'rotate',
    hint: 'Click at the new angle, or type it and press Enter. Shift turns in steps of 45°.',
    take({ from, pointer }, anchor) {
      const layer = activeLayer(editor);
      const firstStep = settings.option(STEP);
      const measure = (to: Placed): number => {
        const flat = planeOf(editor, layer, anchor()).to;
        const turn = azimuth(flat(anchor()), flat(placeIn(editor, layer, to))) - azimuth(flat(anchor()), flat(from));
        const shifted = placing.pointer.value.shift || (pointer.shift && settings.option(STEP) === firstStep);
        return inSteps(turn - 360 * Math.round(turn / 360), shifted ? SHIFT_STEP_DEGREES : settings.option(STEP));
      };
      return {
        amount: new Amount('Rotation', '°', measure),
        propose: (features, degrees) =>
          editor.edits.intent('rotate', layer, features, {
            angle: degrees,
            center: positionJson(anchor()),
            plane: 'ground',
            allowInvalid: true,
          }),
      };
    },
  };
}

function scaling(editor: Stores<'project'>): Anchored {
  const { project } = editor;
  return {
    verb: 'scale',
    hint: 'Click at the new size, or type a factor and press Enter.',
    take({ from }, anchor) {
      const layer = activeLayer(editor);
      const toMap = project.toMap(layer);
      // Taken right at the anchor, the least move would be an enormous factor.
      const arm = (): number => {
        const reach = distance(toMap(anchor()), toMap(from));
        return reach > project.pixels(8) ? reach : project.pixels(50);
      };
      return {
        amount: new Amount('Scale', '×', (to) => distance(toMap(anchor()), to.map) / arm()),
        propose: (features, factor) => proposeScale(layer, features, factor, anchor()),
      };
    },
  };
}

/** Choosing it again gives up what it is in the middle of. */
function restartable(command: ToolCommand): ToolCommand {
  const activate = command.run;
  return Object.assign(command, {
    run: (editor: Editor) => (command.active?.(editor) ? editor.tools.tool.value.cancel?.() : activate(editor)),
  });
}

export const ROTATE_AND_SCALE_COMMANDS: readonly Command[] = [
  toolCommand({
    id: 'rotate',
    name: 'Rotate feature(s)',
    icon: 'rotate-cw',
    group: 'transform',
    relevant: hasGeometry,
    blocked: cannotReshape,
    start: (editor) => Object.assign(new AnchoredGesture(editor, rotation(editor)), { options: () => [STEP] }),
  }),
  toolCommand({
    id: 'scale',
    name: 'Scale feature(s)',
    icon: 'scaling',
    group: 'transform',
    relevant: hasGeometry,
    blocked: cannotReshape,
    start: (editor) => new AnchoredGesture(editor, scaling(editor)),
  }),
].map(restartable);
