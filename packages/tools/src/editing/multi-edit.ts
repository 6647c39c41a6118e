import type { Command, FormState, Stores } from '@metes/editor';
import { fillIn } from '@metes/editor';
import { counted } from '@metes/model';
import { activeLayer, cannotEditSelection } from '../requirements.ts';
import { currentFeatures } from '../targets.ts';

function editAll(
  editor: Stores<'edits' | 'features' | 'host' | 'project' | 'selection' | 'unfinished'>,
  { typed }: FormState = {},
): Promise<void> {
  const layer = activeLayer(editor);
  const features = editor.selection.features(layer.id);
  const ids = features.map(({ id }) => id);
  return fillIn(editor, {
    command: 'multi-edit',
    layer: layer.id,
    label: `Form of ${counted(ids.length, 'feature')}`,
    ids,
    typed,
    ask: (draft) => editor.host.ask('multiEdit', { layer, features, draft }),
    apply(properties, seen) {
      const changes = currentFeatures(editor, layer, features).map(({ id }) => ({
        op: 'update' as const,
        layer: layer.id,
        id,
        properties,
      }));
      return editor.edits.apply(
        () => ({ label: `Edit attributes of ${counted(changes.length, 'feature')}`, changes }),
        seen,
      );
    },
  });
}

export const MULTI_EDIT_COMMAND: Command = {
  id: 'multi-edit',
  name: 'Modify attributes of selected features',
  keywords: 'the all simultaneously multi edit',
  icon: 'list-todo',
  keys: ['Shift+F2'],
  group: 'features',
  blocked: (editor) => cannotEditSelection(editor, 'updateAttributes'),
  run: (editor) => editAll(editor),
  resume: (editor, state) => editAll(editor, state as FormState),
};
