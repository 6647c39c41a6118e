import { computed, effect, untracked } from '@preact/signals';
import { together } from '../../ui/together.ts';
import { lacksRole } from '../../workspace/rights.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { joinSession } from './join-session.ts';
import { saveState } from './save.ts';
import { outboxCounts } from './save-status.tsx';

/** A tab stays in the session that it has joined, also through a reload. */
function rememberSession(workspace: Workspace): () => void {
  const { id, user, editor } = workspace;
  const key = `metes.session ${JSON.stringify([id, user.username])}`;
  try {
    const owner = sessionStorage.getItem(key);
    if (owner && !lacksRole(workspace, 'contributor')) joinSession(workspace, owner);
    return editor.project.session.subscribe((session) => sessionStorage.setItem(key, session.owner));
  } catch {
    return () => {};
  }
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

/** A private window forgets its outbox as it closes, and no page can tell whether it is in one. */
function guardUnsent(workspace: Workspace): () => void {
  const warn = (event: BeforeUnloadEvent): void => {
    const { unsent, refused } = outboxCounts(workspace);
    if (unsent + refused > 0) event.preventDefault();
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
    rememberSession(workspace),
    () => saveState(workspace).closed.abort(),
    editLayersWithDrafts(workspace),
    followSavedKeys(workspace),
    guardUnsent(workspace),
    forgetProblems(workspace),
  );
}
