import type { Command, Stores } from '@metes/editor';
import { counted, equalValues, propertyOf } from '@metes/model';
import { activeLayer, cannotEditSelection } from '../requirements.ts';

async function editAttributes(editor: Stores<'edits' | 'host' | 'project' | 'selection'>): Promise<void> {
  const layer = activeLayer(editor);
  const [{ id, properties: shown }] = editor.selection.features(layer.id);
  const answer = await editor.host.ask('featureForm', { layer, id, properties: shown });
  if (!answer) return;
  // Only what the user changed, so that a teammate's change while the form was open stands.
  const changed = Object.entries(answer).filter(([name, value]) => !equalValues(value, propertyOf(shown, name)));
  await editor.edits.apply(() => ({
    label: 'Edit attributes',
    changes: [{ op: 'update', layer: layer.id, id, properties: Object.fromEntries(changed) }],
  }));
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
    run: editAttributes,
  },
  {
    id: 'delete-selected',
    name: 'Delete selected',
    icon: 'trash-2',
    keys: ['Delete', 'Backspace'],
    group: 'features',
    blocked: (editor) => cannotEditSelection(editor, 'delete'),
    run(editor) {
      const layer = activeLayer(editor).id;
      const changes = editor.selection.ids(layer).map((id) => ({ op: 'delete' as const, layer, id }));
      return editor.edits.apply(() => ({ label: `Delete ${counted(changes.length, 'feature')}`, changes }));
    },
  },
];
