import type { Command, FormState, Stores } from '@metes/editor';
import { fillIn } from '@metes/editor';
import { counted, featureKey } from '@metes/model';
import { activeLayer, cannotEditSelection } from '../requirements.ts';

function editAttributes(
  editor: Stores<'edits' | 'host' | 'project' | 'selection' | 'unfinished'>,
  { typed }: FormState = {},
): Promise<void> {
  const layer = activeLayer(editor);
  const [{ id, properties: shown, geometry }] = editor.selection.features(layer.id);
  return fillIn(editor, {
    command: 'edit-attributes',
    layer: layer.id,
    label: `Form of a feature of ${layer.name}`,
    ids: [id],
    typed,
    ask: (draft) => editor.host.ask('featureForm', { layer, id, properties: shown, geometry, draft }),
    apply(properties, typedOver) {
      const seen = { ...shown, ...typedOver.get(featureKey(layer.id, id)) };
      const change = { op: 'update', layer: layer.id, id, properties, seen } as const;
      return editor.edits.apply(() => ({ label: 'Edit attributes', changes: [change] }));
    },
  });
}

export const SELECTED_FEATURE_COMMANDS: readonly Command[] = [
  {
    id: 'edit-attributes',
    name: 'Edit attributes',
    icon: 'text-cursor-input',
    keys: ['F2'],
    group: 'features',
    blocked(editor) {
      const blocked = cannotEditSelection(editor, 'updateAttributes');
      if (blocked) return blocked;
      return editor.selection.features(activeLayer(editor).id).length === 1 ? null : 'Select just one feature.';
    },
    run: (editor) => editAttributes(editor),
    resume: (editor, state) => editAttributes(editor, state as FormState),
  },
  {
    id: 'delete-selected',
    name: 'Delete selected',
    icon: 'trash-2',
    keys: ['Delete', 'Backspace'],
    destroys: true,
    group: 'features',
    blocked: (editor) => cannotEditSelection(editor, 'delete'),
    run(editor) {
      const layer = activeLayer(editor).id;
      const changes = editor.selection.ids(layer).map((id) => ({ op: 'delete' as const, layer, id }));
      return editor.edits.apply(() => ({ label: `Delete ${counted(changes.length, 'feature')}`, changes }));
    },
  },
];
