import type { FormState, Stores } from '@metes/editor';
import {
  type Command,
  type Editor,
  fillIn,
  type Overlay,
  type Pointer,
  type Propose,
  type Tool,
  toolCommand,
} from '@metes/editor';
import { positionJson } from '@metes/edits/tools/arguments';
import type { Intent } from '@metes/edits/tools/intent';
import { point } from '@metes/geometry';
import type { Feature } from '@metes/model';
import { selectMade } from '../add/select-made.ts';
import { toleranceIn } from '../layer-units.ts';
import { activeLayer, cannotEdit, cannotReshape, holdsKinds } from '../requirements.ts';
import { targetsNear } from '../targets.ts';
import { clickGesture, strokeGesture } from './editing-gestures.ts';

/** Opens the form of the new feature, filled in from its parent. Falsy if the ring was refused. */
async function fillWithForm(editor: Editor, propose: Propose, typed?: FormState['typed']): Promise<unknown> {
  const { edits, host, settings } = editor;
  const layer = activeLayer(editor);
  if (settings.digitizing.value.suppressForm || layer.fields.every(({ readOnly }) => readOnly))
    return selectMade(editor, await edits.apply(propose));
  const rehearsed = await edits.rehearse(propose);
  const filling = rehearsed?.changes.find((change) => change.op === 'insert');
  const intent = rehearsed?.intent;
  if (!filling || !intent) return false;
  const { properties, geometry } = filling;
  await fillIn(editor, {
    command: 'fill-ring',
    layer: layer.id,
    label: `New feature in ${layer.name}`,
    subject: intent,
    typed,
    ask: (draft) => host.ask('featureForm', { layer, id: null, properties, geometry, draft }),
    apply: async (values) =>
      selectMade(editor, await edits.apply(() => ({ ...intent, args: { ...intent.args, values } }))),
  });
  return true;
}

function ringIntent(
  editor: Stores<'edits' | 'project'>,
  tool: 'addRing' | 'fillRing',
  ring: string,
  targets: readonly Feature[],
): Intent {
  const layer = activeLayer(editor);
  return editor.edits.intent(tool, layer, targets, {
    ring,
    smallestOnly: true,
    boundaryTolerance: toleranceIn(editor, layer),
  });
}

function atHole(
  editor: Stores<'edits' | 'features' | 'project' | 'selection'>,
  { position }: Pointer,
  tool: 'fillRing' | 'deleteRing',
): Intent {
  const layer = activeLayer(editor);
  const place = editor.project.fromMap(layer)(position);
  return editor.edits.intent(tool, layer, targetsNear(editor, point(place)), {
    point: positionJson(place),
    smallestOnly: true,
  });
}

function filling(editor: Editor): Tool {
  const gesture = strokeGesture(editor, {
    kind: 'polygon',
    prompt: 'Draw a ring inside a polygon, or Shift+click a hole.',
    interpolates: true,
    intent: (ring, targets) => ringIntent(editor, 'fillRing', ring, targets),
    apply: (propose) => fillWithForm(editor, propose),
    takesPoint(_, pointer, finishing) {
      if (finishing || !pointer?.shift) return false;
      editor.tasks.run(() => fillWithForm(editor, () => atHole(editor, pointer, 'fillRing')));
      return true;
    },
  });
  const backdrop = (): Overlay[] => {
    const pointer = editor.input.cursor.value;
    return pointer?.shift && !gesture.sketch() ? editor.edits.preview(atHole(editor, pointer, 'fillRing')) : NOTHING;
  };
  return Object.assign(gesture, { backdrop });
}

/** Always the same list, so that the backdrop is not drawn again at each move. */
const NOTHING: Overlay[] = [];

const shared = { group: 'reshape', relevant: holdsKinds('polygon'), blocked: cannotReshape } as const;

export const RING_COMMANDS: readonly Command[] = [
  toolCommand({
    ...shared,
    id: 'add-ring',
    name: 'Add ring',
    icon: 'square-square',
    start: (editor) =>
      strokeGesture(editor, {
        kind: 'polygon',
        prompt: 'Draw a ring inside a polygon.',
        interpolates: true,
        intent: (ring, targets) => ringIntent(editor, 'addRing', ring, targets),
      }),
  }),
  toolCommand({
    ...shared,
    id: 'fill-ring',
    name: 'Fill ring',
    icon: 'paint-bucket',
    blocked: (editor) => cannotReshape(editor) ?? cannotEdit(editor, 'insert'),
    start: filling,
    resume(editor, state) {
      const { subject, typed } = state as FormState<Intent>;
      return subject && fillWithForm(editor, () => subject, typed);
    },
  }),
  toolCommand({
    ...shared,
    id: 'delete-ring',
    name: 'Delete ring',
    icon: 'square-x',
    start: (editor) =>
      clickGesture(editor, 'Click inside a hole to close it.', (pointer) => atHole(editor, pointer, 'deleteRing')),
  }),
];
