import { type EditSession, isDiscarded, layersOf } from '@metes/buffer';
import { counted } from '@metes/model';
import type { VNode } from 'preact';
import { Button } from '../../ui/button.tsx';
import { askToConfirm } from '../../ui/dialog.tsx';
import { notifyFailure } from '../../ui/toasts.tsx';
import { ago, listed } from '../../ui/words.ts';
import { lacksRole, runsSession } from '../../workspace/rights.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { exportEdits } from './export-edits.ts';
import { joinSession } from './join-session.ts';

export function layerNames({ editor }: Workspace, ids: readonly string[]): string {
  return listed([...new Set(ids)].map((id) => editor.project.layer(id)?.name ?? 'a removed layer'));
}

async function discardSession(session: EditSession): Promise<void> {
  const edits = [...session.edits(), ...session.setAside().flatMap((aside) => (isDiscarded(aside) ? [] : aside.edit))];
  const others = [...new Set(edits.map(({ author }) => author))].filter((author) => author !== session.user);
  const fates = [
    edits.some(({ author }) => author === session.user) && 'Your own are gone for good.',
    others.length > 0 && `${listed(others)} will be told, and can get theirs back.`,
  ];
  const message = [
    `This discards ${counted(edits.length, 'unsaved edit')} in the session of ${session.owner}.`,
    ...fates.filter(Boolean),
  ].join(' ');
  if (await askToConfirm({ title: 'Discard the session?', message, action: 'Discard' }))
    session.discard(
      edits.map(({ id }) => id),
      true,
    );
}

async function purgeSession(session: EditSession, count: number): Promise<void> {
  const message = `The authors of ${counted(count, 'discarded edit')} can then no longer get them back.`;
  if (await askToConfirm({ title: 'Remove them for good?', message, action: 'Remove' })) session.purge();
}

export function SessionEntry({ session }: { session: EditSession }): VNode {
  const workspace = useWorkspace();
  workspace.sessions.watch();
  const { owner, user } = session;
  const edits = session.edits();
  const last = edits.at(-1);
  const discarded = session.setAside().filter(isDiscarded).length;
  const setAside = session.fold.setAside.size - discarded;
  const joined = workspace.editor.project.session.value === session;
  const attended = joined || workspace.peers.roster.value.some(({ presence }) => presence.session === owner);
  const name = owner === user ? 'Your session' : `Session of ${owner}`;
  const holdsWork = edits.length + setAside > 0;
  return (
    <li class={`entry stack ${joined ? 'chosen' : ''}`} aria-label={name}>
      <div class="row">
        <strong class="grow">{name}</strong>
        {joined ? (
          <span class="badge info">You are here</span>
        ) : (
          !attended && holdsWork && <span class="badge warning">Left open</span>
        )}
      </div>
      <p class="soft">
        {last
          ? `${counted(edits.length, 'unsaved edit')} in ${layerNames(workspace, edits.flatMap(layersOf))}, ${ago(last.time)}`
          : 'No unsaved edits'}
        {setAside > 0 && `; ${setAside} set aside`}
        {discarded > 0 && `; ${discarded} discarded and kept for their authors`}
      </p>
      <div class="row wrap">
        {!joined && (owner === user || !lacksRole(workspace, 'contributor')) && (
          <Button onClick={() => joinSession(workspace, owner)}>
            {attended && owner !== user ? 'Join' : 'Resume'}
          </Button>
        )}
        {joined && owner !== user && <Button onClick={() => joinSession(workspace, user)}>Leave</Button>}
        {holdsWork && runsSession(workspace, owner) && <Button onClick={() => discardSession(session)}>Discard</Button>}
        {!holdsWork && discarded > 0 && runsSession(workspace, owner) && (
          <Button onClick={() => purgeSession(session, discarded)}>Remove for good</Button>
        )}
        {last && <Button onClick={() => exportEdits(workspace, owner).catch(notifyFailure)}>Export</Button>}
      </div>
    </li>
  );
}
