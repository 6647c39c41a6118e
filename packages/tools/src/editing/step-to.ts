import type { EditEntry } from '@metes/buffer';
import type { Stores } from '@metes/editor';
import { cannotStep } from './history.ts';

/** The user's own steps, oldest first: those that stand, and those that can be redone. */
export function ownSteps({ features }: Stores<'features'>): { done: EditEntry[]; undone: EditEntry[] } {
  const session = features.session();
  return {
    done: session.edits().filter(({ author }) => author === session.user),
    undone: session.fold.redoStack(session.user).toReversed(),
  };
}

/** Undoes or redoes until `count` of the user's steps stand. Where a step is blocked it stops, and says why. */
export function stepTo(editor: Stores<'features' | 'host' | 'project'>, count: number): void {
  const { host, project } = editor;
  const steps = count - ownSteps(editor).done.length;
  const way = steps < 0 ? 'undo' : 'redo';
  for (let left = Math.abs(steps); left > 0; left--) {
    const session = project.session.value;
    const blocked = cannotStep(editor, way === 'undo' ? session.nextUndo() : session.nextRedo());
    if (blocked) {
      host.notify(blocked, 'warning');
      return;
    }
    session[way]();
  }
}
