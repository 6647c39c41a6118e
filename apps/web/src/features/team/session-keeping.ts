import { computed, effect, untracked } from '@preact/signals';
import { together } from '../../ui/together.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { saveState } from './save.ts';
import { unsentCount } from './save-status.tsx';

export function joinSession({ editor, sessions }: Workspace, owner: string): void {
  editor.project.session.value = sessions.of(owner).session;
}

/** After a reload, on joining, or when a teammate in the session starts on another layer. */
function editLayersWithDrafts({ editor: { project, features } }: Workspace): () => void {
  const layers = computed(() =>
    JSON.stringify([
      ...new Set(
        features
          .session()
          .fold.spans()
          .flatMap((span) => span.layers),
      ),
    ]),
  );
  return effect(() => {
    const ids: string[] = JSON.parse(layers.value);
    untracked(() => project.setEditing(ids, true));
  });
}

/** The session forgets the draft ids of saved features soon after, so the selection takes their keys now. */
function followSavedKeys({ editor: { project, selection } }: Workspace): () => void {
  return effect(() => {
    const session = project.session.value;
    return session.subscribe(() => {
      if (session.fold.standing.size > 0) return;
      queueMicrotask(() => selection.followKeys());
    });
  });
}

/** Closing the page is safe, unless the browser stores nothing and the server lacks something. */
function guardUnsent(workspace: Workspace): () => void {
  const warn = (event: BeforeUnloadEvent): void => {
    if (!workspace.outbox.durable.value && unsentCount(workspace) > 0) event.preventDefault();
  };
  addEventListener('beforeunload', warn);
  return () => removeEventListener('beforeunload', warn);
}

/** What a failed save found is about edits that are gone once the buffer is empty or another one. */
function forgetProblems(workspace: Workspace): () => void {
  const { features } = workspace.editor;
  const holder = computed(() => features.session().fold.standing.size > 0 && features.session().owner);
  return holder.subscribe(() => {
    saveState(workspace).problems.value = [];
  });
}

export function keepSession(workspace: Workspace): () => void {
  return together(
    editLayersWithDrafts(workspace),
    followSavedKeys(workspace),
    guardUnsent(workspace),
    forgetProblems(workspace),
  );
}
