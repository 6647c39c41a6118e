import { counted } from '@metes/model';
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { showInspector } from '../../kit/columns.tsx';
import { Icon } from '../../ui/icon.tsx';
import { listed } from '../../ui/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { mySetAside } from './kept-edits.tsx';
import type { SaveStep } from './save.ts';
import { REVIEW_PANEL, saveState } from './save.ts';

const LINK_NAMES = { connecting: 'Connecting…', online: 'Live', offline: 'Offline' };
const STEP_NAMES: Partial<Record<SaveStep, string>> = {
  saving: 'Saving…',
  checking: 'Asking whether it was saved…',
  unknown: 'Not known yet whether it was saved',
};

/** What the outbox holds: the entries on their way to the server, and the edits that it refused. */
export function outboxCounts({ sessions }: Workspace): { unsent: number; refused: number } {
  const replicas = sessions.watch();
  return {
    unsent: replicas.reduce((sum, { unsent }) => sum + unsent.length, 0),
    refused: replicas.reduce((sum, { refused }) => sum + refused.length, 0),
  };
}

export function UnsavedCount(): VNode | null {
  const workspace = useWorkspace();
  const { features, commands } = workspace.editor;
  const count = useComputed(() => features.session().fold.standing.size).value;
  const state = saveState(workspace);
  const step = state.step.value;
  // Another item then tells of what is being typed or sketched.
  if (count === 0 && step === 'idle' && workspace.editor.unfinished.all.value.length > 0) return null;
  const text = STEP_NAMES[step] ?? (count > 0 ? counted(count, 'unsaved edit') : 'No unsaved edits');
  return (
    <>
      <button
        type="button"
        class={`status-item ${count > 0 ? 'warning' : ''}`}
        data-tip="Review changes"
        onClick={() => commands.run(REVIEW_PANEL)}
      >
        <Icon name={count > 0 ? 'pencil-line' : 'check'} size={14} />
        {text}
      </button>
      {step === 'saving' && (
        <button type="button" class="status-item cancel-save" onClick={() => state.attempt.abort()}>
          Cancel the save
        </button>
      )}
    </>
  );
}

/** The user's edits that do not stand, and so are not among the unsaved ones. */
export function KeptCount(): VNode | null {
  const workspace = useWorkspace();
  const count = useComputed(() => mySetAside(workspace).length).value;
  if (count === 0) return null;
  return (
    <button type="button" class="status-item warning" data-tip="Show the edits that need you" onClick={showInspector}>
      <Icon name="archive" size={14} />
      {count.toLocaleString('en')} set aside
    </button>
  );
}

export function LinkState(): VNode {
  const workspace = useWorkspace();
  const state = workspace.connection.state.value;
  const unsent = useComputed(() => outboxCounts(workspace).unsent).value;
  const refused = useComputed(() => outboxCounts(workspace).refused).value;
  const place = workspace.outbox.durable.value ? 'only in this browser' : 'only in this tab';
  const isSending = unsent > 0 && state === 'online';
  const kept = [
    ...(unsent > 0 && !isSending ? [counted(unsent, 'change')] : []),
    ...(refused > 0 ? [counted(refused, 'refused edit')] : []),
  ];
  const link = isSending ? 'Sending…' : LINK_NAMES[state];
  const lacking =
    refused > 0
      ? 'The server has refused some of your edits.'
      : 'The server has not confirmed your latest changes yet.';
  const tip = unsent + refused === 0 ? 'The server has all your edits, saved or not.' : lacking;
  return (
    <span
      class={`status-item link-state ${state === 'offline' || refused > 0 ? 'error' : ''}`}
      role="status"
      data-tip={tip}
    >
      <span class={`link-dot ${isSending ? '' : state}`} />
      {kept.length > 0 ? `${link} · ${listed(kept)} ${place}` : link}
    </span>
  );
}
