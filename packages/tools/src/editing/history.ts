import type { EditEntry } from '@metes/buffer';
import type { Command, Stores } from '@metes/editor';
import { isRefusal, type Refusal } from '@metes/refusals';

export function cannotStep({ project }: Stores<'project'>, next: EditEntry | Refusal): string | null {
  if (isRefusal(next)) return next.reason;
  const closed = next.changes.find(({ layer }) => !project.isEditing(layer))?.layer;
  return closed ? `"${next.label}" is in "${project.layer(closed)?.name ?? closed}", which is not being edited.` : null;
}

export const HISTORY_COMMANDS: readonly Command[] = [
  {
    id: 'undo',
    name: 'Undo',
    icon: 'undo-2',
    keys: ['Ctrl+Z'],
    group: 'history',
    repeats: true,
    blocked: (editor) =>
      editor.unfinished.nextUndo() ? null : cannotStep(editor, editor.features.session().nextUndo()),
    run({ edits, unfinished }) {
      const shelved = unfinished.nextUndo();
      return shelved ? unfinished.resume(shelved) : edits.undo();
    },
  },
  {
    id: 'redo',
    name: 'Redo',
    icon: 'redo-2',
    keys: ['Ctrl+Shift+Z', 'Ctrl+Y'],
    group: 'history',
    repeats: true,
    blocked: (editor) => cannotStep(editor, editor.features.session().nextRedo()),
    run: ({ edits }) => edits.redo(),
  },
];
