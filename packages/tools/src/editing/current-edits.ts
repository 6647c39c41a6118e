import type { Command, Editor, Stores } from '@metes/editor';
import { hasUnsaved, rollBack, unsavedIn } from './edit-mode.ts';

async function cancel(
  editor: Stores<'features' | 'host' | 'project' | 'unfinished'>,
  layers: readonly string[],
): Promise<void> {
  if (!hasUnsaved(editor, layers) || (await rollBack(editor, layers))) editor.project.setEditing(layers, false);
}

const ACTIONS = [
  {
    id: 'save',
    verb: 'Save',
    action: 'Save',
    icon: 'save-all',
    act: (editor: Editor, layers: readonly string[]) => editor.host.save(unsavedIn(editor, layers).layers),
  },
  { id: 'roll-back', verb: 'Rollback', action: 'Roll back', icon: 'rotate-ccw', act: rollBack },
  { id: 'cancel', verb: 'Cancel', action: 'Stop editing', icon: 'pencil-off', act: cancel },
];

function editingIds({ project }: Stores<'project'>): string[] {
  return project.editingLayers.value.map(({ id }) => id);
}

export const CURRENT_EDITS_COMMANDS: readonly Command[] = ACTIONS.flatMap(
  ({ id, verb, action, icon, act }): Command[] => {
    const blocked = (editor: Editor): string | null => {
      const layers = editingIds(editor);
      if (layers.length === 0) return 'No layer is being edited.';
      return id === 'cancel' || hasUnsaved(editor, layers) ? null : 'There are no unsaved edits.';
    };
    const forSelected = async (editor: Editor): Promise<void> => {
      const layers = editor.project.editingLayers.value;
      const chosen = await editor.host.ask('chooseLayers', {
        title: `${verb} for selected layers`,
        action,
        layers,
      });
      if (chosen?.length) await act(editor, chosen);
    };
    return [
      {
        id: `${id}-selected-layers`,
        name: `${verb} for selected layers`,
        keywords: 'current edits',
        icon,
        blocked,
        run: forSelected,
      },
      {
        id: `${id}-all-layers`,
        name: `${verb} for all layers`,
        keywords: 'current edits',
        icon,
        blocked,
        anytime: id === 'save',
        run: (editor) => act(editor, editingIds(editor)),
      },
    ];
  },
);
