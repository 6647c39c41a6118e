import type { Command, Stores } from '@metes/editor';
import { counted } from '@metes/model';
import { activeLayer, cannotEditSelection } from '../requirements.ts';

async function editAll(editor: Stores<'edits' | 'host' | 'project' | 'selection'>): Promise<void> {
  const layer = activeLayer(editor);
  const features = editor.selection.features(layer.id);
  const properties = await editor.host.ask('multiEdit', { layer, features });
  if (!properties) return;
  const changes = features.map(({ id }) => ({ op: 'update' as const, layer: layer.id, id, properties }));
  await editor.edits.apply(() => ({ label: `Edit attributes of ${counted(changes.length, 'feature')}`, changes }));
}

export const MULTI_EDIT_COMMAND: Command = {
  id: 'multi-edit',
  name: 'Modify attributes of selected features',
  keywords: 'the all simultaneously multi edit',
  icon: 'list-todo',
  keys: ['Shift+F2'],
  group: 'features',
  blocked: (editor) => cannotEditSelection(editor, 'updateAttributes'),
  run: editAll,
};
