import { counted } from '@metes/model';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { Icon } from '../../ui/icon.tsx';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { REVIEW_PANEL, saveState } from './save.ts';

const LINK_NAMES = { connecting: 'Connecting…', online: 'Live', offline: 'Offline' };

/** How many entries the server has not acknowledged. */
export function unsentCount({ sessions }: Workspace): number {
  return sessions.watch().reduce((sum, { unsent }) => sum + unsent.length, 0);
}

export function UnsavedCount(): VNode | null {
  const workspace = useWorkspace();
  const { features, commands } = workspace.editor;
  const count = useComputed(() => features.session().fold.standing.size).value;
  const saving = saveState(workspace).saving.value;
  // Another item then tells of what is being typed or sketched.
  if (count === 0 && !saving && workspace.editor.unfinished.all.value.length > 0) return null;
  const text = saving ? 'Saving…' : count > 0 ? counted(count, 'unsaved edit') : 'No unsaved edits';
  return (
    <button
      type="button"
      class={`status-item ${count > 0 ? 'warning' : ''}`}
      data-tip="Review changes"
      onClick={() => commands.run(REVIEW_PANEL)}
    >
      <Icon name={count > 0 ? 'pencil-line' : 'check'} size={14} />
      {text}
    </button>
  );
}

export function LinkState(): VNode {
  const workspace = useWorkspace();
  const state = workspace.connection.state.value;
  const unsent = useComputed(() => unsentCount(workspace)).value;
  const place = workspace.outbox.durable.value ? 'only in this browser' : 'only in this tab';
  const pending = state === 'online' ? 'Sending…' : `${LINK_NAMES[state]} · ${counted(unsent, 'change')} ${place}`;
  const tip =
    unsent === 0
      ? 'The server has all your edits, saved or not.'
      : 'The server has not confirmed your latest changes yet.';
  return (
    <span class={`status-item link-state ${state === 'offline' ? 'error' : ''}`} role="status" data-tip={tip}>
      <span class={`link-dot ${unsent > 0 && state === 'online' ? '' : state}`} />
      {unsent > 0 ? pending : LINK_NAMES[state]}
    </span>
  );
}
