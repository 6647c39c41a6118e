import type { EditSession, SessionReplica, SetAside } from '@metes/buffer';
import { counted } from '@metes/model';
import { computed, useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { showInspector } from '../../kit/columns.tsx';
import { Button } from '../../ui/button.tsx';
import { askToConfirm } from '../../ui/dialog.tsx';
import { Section } from '../../ui/section.tsx';
import { notify, notifyFailure, warnWhile } from '../../ui/toasts.tsx';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { exportEdits } from './export-edits.ts';

function mySetAside({ sessions, user }: Workspace): { session: EditSession; aside: SetAside }[] {
  return sessions
    .watch()
    .flatMap(({ session }) => session.setAside().map((aside) => ({ session, aside })))
    .filter(({ aside }) => aside.edit.author === user.username);
}

function whySetAside({ rival, obstacle }: SetAside): string {
  if (rival) return `${rival.author} changed the same thing (“${rival.label}”).`;
  return obstacle === 'orphaned' ? 'An edit that it was made on is gone.' : 'Another edit changed the same thing.';
}

function SetAsideEntry({ session, aside }: { session: EditSession; aside: SetAside }): VNode {
  const { id, label } = aside.edit;
  const restore = (): void => {
    const refusal = session.restore(id);
    if (refusal) notify(refusal.reason, 'warning');
  };
  return (
    <li class="entry stack">
      <strong>{label}</strong>
      <p class="soft">Set aside: {whySetAside(aside)}</p>
      <div class="row">
        <Button data-tip="Whatever is in its way is set aside instead" onClick={restore}>
          Restore
        </Button>
        <Button onClick={() => session.discard([id], false)}>Discard</Button>
      </div>
    </li>
  );
}

function RefusedEntry({ replica }: { replica: SessionReplica }): VNode {
  const workspace = useWorkspace();
  workspace.sessions.watch();
  const edits = counted(replica.refused.length, 'edit');
  const discard = async (): Promise<void> => {
    const message = `This discards ${edits} that only this browser holds.`;
    if (await askToConfirm({ title: 'Discard refused edits?', message, action: 'Discard' })) replica.forgetRefused();
  };
  return (
    <li class="entry stack">
      <strong>The server refused {edits}</strong>
      <p class="soft">{[...new Set(replica.refused.map(({ refusal }) => refusal))].join(' ')} Kept in this browser.</p>
      <div class="row wrap">
        <Button onClick={() => replica.retry()}>Try again</Button>
        <Button onClick={() => exportEdits(workspace, replica.session.owner).catch(notifyFailure)}>Export</Button>
        <Button onClick={discard}>Discard</Button>
      </div>
    </li>
  );
}

/** The user's edits that do not stand. It stays until each is restored or discarded. */
export function KeptEdits(): VNode | null {
  const workspace = useWorkspace();
  const refused = (): SessionReplica[] => workspace.sessions.watch().filter((replica) => replica.refused.length > 0);
  if (useComputed(() => mySetAside(workspace).length + refused().length).value === 0) return null;
  return (
    <Section title="Edits that need you">
      <ul class="entries stack">
        {refused().map((replica) => (
          <RefusedEntry key={replica.session.owner} replica={replica} />
        ))}
        {mySetAside(workspace).map((each) => (
          <SetAsideEntry key={each.aside.edit.id} {...each} />
        ))}
      </ul>
    </Section>
  );
}

/** By entry: why it does not stand. */
function keptMessages(workspace: Workspace): Map<string, string> {
  const refused = workspace.sessions.watch().flatMap((replica) => replica.refused);
  return new Map([
    ...mySetAside(workspace).map(
      ({ aside }) => [aside.edit.id, `“${aside.edit.label}” was set aside: ${whySetAside(aside)}`] as const,
    ),
    ...refused.map(({ entry, refusal }) => [entry.id, `The server refused your edit. ${refusal}`] as const),
  ]);
}

export function tellOfKeptEdits(workspace: Workspace): () => void {
  const kept = computed(() => keptMessages(workspace));
  let told = new Map<string, string>();
  return kept.subscribe((now) => {
    const [id, message] = [...now].find(([each]) => !told.has(each)) ?? [];
    told = now;
    if (!id || !message) return;
    showInspector();
    warnWhile(() => kept.value.has(id), message);
  });
}
