import { type Command, type Editor, type Overlay, type Pointer, type Tool, toolCommand } from '@metes/editor';
import type { Proposal } from '@metes/edits/proposal';
import { proposeAddRing, proposeDeleteRing, proposeFillRing } from '@metes/edits/rings-and-parts';
import { isRefusal, point, type Refusal } from '@metes/geometry';
import { activeLayer, cannotEdit, cannotReshape, holdsKinds } from '../requirements.ts';
import { targetsNear } from '../targets.ts';
import { clickGesture, strokeGesture } from './editing-gestures.ts';

/** Opens the form of the new feature, filled in from its parent. Falsy if the ring was refused. */
async function fillWithForm(editor: Editor, propose: () => Proposal | Refusal): Promise<unknown> {
  const { edits, host, settings } = editor;
  const layer = activeLayer(editor);
  if (settings.digitizing.value.suppressForm || layer.fields.every(({ readOnly }) => readOnly))
    return edits.apply(propose);
  const filling = (await edits.rehearse(propose))?.changes.find((change) => change.op === 'insert');
  if (!filling) return false;
  const properties = await host.ask('featureForm', { layer, id: null, properties: filling.properties });
  if (!properties) return true;
  return edits.apply(() => {
    const proposal = propose();
    if (isRefusal(proposal)) return proposal;
    return {
      ...proposal,
      changes: proposal.changes.map((each) => (each.op === 'insert' ? { ...each, properties } : each)),
    };
  });
}

function atHole(editor: Editor, { position }: Pointer, propose: typeof proposeDeleteRing): Proposal | Refusal {
  const layer = activeLayer(editor);
  const place = editor.project.fromMap(layer)(position);
  return propose(layer, targetsNear(editor, point(place)), place);
}

function filling(editor: Editor): Tool {
  const gesture = strokeGesture(editor, {
    kind: 'polygon',
    prompt: 'Draw a ring inside a polygon, or Shift+click a hole.',
    interpolates: true,
    propose: proposeFillRing,
    apply: (propose) => fillWithForm(editor, propose),
    takesPoint(_, pointer, finishing) {
      if (finishing || !pointer?.shift) return false;
      editor.tasks.run(() => fillWithForm(editor, () => atHole(editor, pointer, proposeFillRing)));
      return true;
    },
  });
  const backdrop = (): Overlay[] => {
    const pointer = editor.input.cursor.value;
    return pointer?.shift && !gesture.sketch()
      ? editor.edits.preview(atHole(editor, pointer, proposeFillRing))
      : NOTHING;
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
        propose: proposeAddRing,
      }),
  }),
  toolCommand({
    ...shared,
    id: 'fill-ring',
    name: 'Fill ring',
    icon: 'paint-bucket',
    blocked: (editor) => cannotReshape(editor) ?? cannotEdit(editor, 'insert'),
    start: filling,
  }),
  toolCommand({
    ...shared,
    id: 'delete-ring',
    name: 'Delete ring',
    icon: 'square-x',
    start: (editor) =>
      clickGesture(editor, 'Click inside a hole to close it.', (pointer) => atHole(editor, pointer, proposeDeleteRing)),
  }),
];
