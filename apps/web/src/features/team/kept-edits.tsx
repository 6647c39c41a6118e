import type { EditEntry, EditSession, SessionReplica, SetAside } from '@metes/buffer';
import { isDiscarded, layersOf } from '@metes/buffer';
import { counted, groupBy } from '@metes/model';
import { refuse } from '@metes/refusals';
import { batch, computed, useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { showInspector } from '../../kit/columns.tsx';
import { Button } from '../../ui/button.tsx';
import { askToConfirm } from '../../ui/dialog.tsx';
import { Section } from '../../ui/section.tsx';
import { notify, notifyFailure, warnWhile } from '../../ui/toasts.tsx';
import { listed } from '../../ui/words.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { exportEdits, exportSetAside } from './export-edits.ts';
import { joinSession } from './join-session.ts';

const MOST_LISTED = 5;

interface Kept {
  readonly session: EditSession;
  readonly aside: SetAside;
}

/** Without those that stand in another form, unless it is these that are wanted. */
export function mySetAside({ sessions, user }: Workspace, superseded = false): Kept[] {
  return sessions.watch().flatMap(({ session }) => {
    const own = session.setAside().filter(({ edit }) => edit.author === user.username);
    const originals = own.length > 0 ? session.fold.superseded() : undefined;
    return own.filter(({ edit }) => originals?.has(edit) === superseded).map((aside) => ({ session, aside }));
  });
}

function whySetAside({ rival, obstacle, by, edit }: SetAside): string {
  if (rival) return `${rival.author} changed the same thing (“${rival.label}”).`;
  const reasons: Record<SetAside['obstacle'], string> = {
    overtaken: 'Another edit changed the same thing.',
    orphaned: 'An edit that it was made on is gone.',
    yielded: `${by === edit.author ? 'You' : by} took the other side in a conflict.`,
    discarded: `${by} discarded it.`,
    rebased: `${by === edit.author ? 'You' : by} did it again on newer ground.`,
    forbidden: 'Its feature has been saved, and your role cannot change that.',
    layer_gone: `The layer ${listed(layersOf(edit))} was deleted or replaced.`,
  };
  return reasons[obstacle];
}

function Labels({ edits }: { edits: readonly EditEntry[] }): VNode {
  const labels = [...groupBy(edits, ({ label }) => label)].map(([label, { length }]) =>
    length > 1 ? `${label} (${length} times)` : label,
  );
  const more = labels.length - MOST_LISTED;
  return <strong>{labels.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '')}</strong>;
}

/** Edits of one session that were set aside for one reason. */
function SetAsideEntry({ kept }: { kept: readonly Kept[] }): VNode {
  const workspace = useWorkspace();
  const [{ session, aside }] = kept;
  const edits = kept.map((each) => each.aside.edit);
  const restore = (): void => {
    const [refusal] = batch(() => edits.flatMap(({ id }) => session.restore(id) ?? []));
    if (refusal) notify(refusal.reason, 'warning');
    else if (session !== workspace.editor.project.session.value) {
      const place = session.owner === session.user ? 'your own session' : `the session of ${session.owner}`;
      notify(`Restored in ${place}.`, 'info', { label: 'Go there', run: () => joinSession(workspace, session.owner) });
    }
  };
  const discard = async (): Promise<void> => {
    const message = `This discards ${counted(edits.length, 'edit')} for good.`;
    if (edits.length > 1 && !(await askToConfirm({ title: 'Discard them?', message, action: 'Discard' }))) return;
    session.discard(
      edits.map(({ id }) => id),
      false,
    );
  };
  return (
    <li class="entry stack">
      <Labels edits={edits} />
      <p class="soft">Set aside: {whySetAside(aside)}</p>
      <div class="row wrap">
        {aside.obstacle !== 'layer_gone' && (
          <Button data-tip="Whatever is in its way is set aside instead" onClick={restore}>
            Restore
          </Button>
        )}
        <Button onClick={() => exportSetAside(workspace, session, edits)}>Export</Button>
        <Button onClick={discard}>Discard</Button>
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
      <Labels edits={replica.refused.map(({ entry }) => entry)} />
      <p>The server refused {edits}.</p>
      <p class="soft">{[...new Set(replica.refused.map(({ refusal }) => refusal))].join(' ')} Kept in this browser.</p>
      <div class="row wrap">
        <Button onClick={() => replica.retry()}>Try again</Button>
        <Button onClick={() => exportEdits(workspace, replica.session.owner).catch(notifyFailure)}>Export</Button>
        <Button onClick={discard}>Discard</Button>
      </div>
    </li>
  );
}

/** What was discarded or lost its layer goes together. Any other edit is a decision of its own. */
function groupKey({ session, aside }: Kept): string {
  return isDiscarded(aside) ? `${session.owner} ${whySetAside(aside)}` : aside.edit.id;
}

/** The edits that were done again, as they were first made. They go when the new ones are saved. */
export function OriginalEdits(): VNode | null {
  const workspace = useWorkspace();
  if (useComputed(() => mySetAside(workspace, true).length).value === 0) return null;
  return (
    <details>
      <summary class="soft">Edits as they were before they were done again</summary>
      <ul class="entries stack">
        {mySetAside(workspace, true).map((kept) => (
          <SetAsideEntry key={kept.aside.edit.id} kept={[kept]} />
        ))}
      </ul>
    </details>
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
        {[...groupBy(mySetAside(workspace), groupKey)].map(([key, kept]) => (
          <SetAsideEntry key={key} kept={kept} />
        ))}
      </ul>
    </Section>
  );
}

/** By entry: why it does not stand, or why its undo did not. Nobody needs telling of what they have just set aside themselves. */
function keptMessages(workspace: Workspace): Map<string, string> {
  const refused = workspace.sessions.watch().flatMap((replica) => replica.refused);
  const setAside = mySetAside(workspace).flatMap(({ aside }) =>
    ['yielded', 'rebased'].includes(aside.obstacle) && aside.by === aside.edit.author ? [] : aside,
  );
  const blocked = workspace.sessions.watch().flatMap(({ session: { fold, user } }) =>
    [...fold.blockedUndos].flatMap(([id, { author, label: dependent }]) => {
      const edit = fold.standing.get(id);
      return edit?.author === user
        ? [[`undo ${id}`, refuse('built_on', { label: edit.label, author, dependent }).reason] as const]
        : [];
    }),
  );
  return new Map([
    ...blocked,
    ...setAside.map((aside) => [aside.edit.id, `“${aside.edit.label}” was set aside: ${whySetAside(aside)}`] as const),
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
