import { type EditSession, layersOf } from '@metes/buffer';
import { counted } from '@metes/model';
import type { VNode } from 'preact';
import { Button } from '../../ui/button.tsx';
import { askToConfirm } from '../../ui/dialog.tsx';
import { notifyFailure } from '../../ui/toasts.tsx';
import { ago, listed } from '../../ui/words.ts';
import { lacksRole, runsSession } from '../../workspace/rights.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { exportEdits } from './export-edits.ts';
import { joinSession } from './session-keeping.ts';

export function layerNames({ editor }: Workspace, ids: readonly string[]): string {
  return listed([...new Set(ids)].map((id) => editor.project.layer(id)?.name ?? 'a removed layer'));
}

async function discardSession(session: EditSession): Promise<void> {
  const ids = [...session.edits(), ...session.setAside().map(({ edit }) => edit)].map(({ id }) => id);
  const message = `This discards ${counted(ids.length, 'unsaved edit')} in the session of ${session.owner} for good.`;
  if (await askToConfirm({ title: 'Discard the session?', message, action: 'Discard' })) session.discard(ids, true);
}

export function SessionEntry({ session }: { session: EditSession }): VNode {
  const workspace = useWorkspace();
  workspace.sessions.watch();
  const { owner, user } = session;
  const edits = session.edits();
  const last = edits.at(-1);
  const setAside = session.fold.setAside.size;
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
          !attended && <span class="badge warning">Left open</span>
        )}
      </div>
      <p class="soft">
        {last
          ? `${counted(edits.length, 'unsaved edit')} in ${layerNames(workspace, edits.flatMap(layersOf))}, ${ago(last.time)}`
          : 'No unsaved edits'}
        {setAside > 0 && `; ${setAside} set aside`}
      </p>
      <div class="row wrap">
        {!joined && (owner === user || !lacksRole(workspace, 'contributor')) && (
          <Button onClick={() => joinSession(workspace, owner)}>
            {attended && owner !== user ? 'Join' : 'Resume'}
          </Button>
        )}
        {joined && owner !== user && <Button onClick={() => joinSession(workspace, user)}>Leave</Button>}
        {holdsWork && runsSession(workspace, owner) && <Button onClick={() => discardSession(session)}>Discard</Button>}
        {last && <Button onClick={() => exportEdits(workspace, owner).catch(notifyFailure)}>Export</Button>}
      </div>
    </li>
  );
}
