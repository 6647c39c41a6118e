import type { Peer } from '@metes/api/live';
import { type EditSession, layersOf } from '@metes/buffer';
import type { VNode } from 'preact';
import { lacksRole } from '../layers/layer-changes.ts';
import { isPanelOpen, setPanelOpen } from '../shell/extension.ts';
import { Avatar } from '../site/avatar.tsx';
import { Button } from '../ui/button.tsx';
import { askToConfirm } from '../ui/dialog.tsx';
import { Icon } from '../ui/icon.tsx';
import { Section } from '../ui/section.tsx';
import { notifyFailure } from '../ui/toasts.tsx';
import { ago, counted, listed } from '../ui/words.ts';
import { useWorkspace, type Workspace } from '../workspace/workspace.ts';
import { colourOf } from './colours.ts';
import { exportEdits } from './export-edits.ts';
import { joinSession, runsSession } from './session-keeping.ts';

export const TEAM_PANEL = 'team';
const MOST_AVATARS = 4;

function layerNames({ editor }: Workspace, ids: readonly string[]): string {
  return listed([...new Set(ids)].map((id) => editor.project.layer(id)?.name ?? 'a removed layer'));
}

/** One tab for each person, preferring one in which they edit. */
function present({ peers, user }: Workspace): Peer[] {
  const busiestLast = peers.roster.value.toSorted(
    (a, b) => (a.presence.editing?.length ?? 0) - (b.presence.editing?.length ?? 0),
  );
  const byUser = new Map(busiestLast.filter((peer) => peer.user !== user.username).map((peer) => [peer.user, peer]));
  return [...byUser.values()].sort((a, b) => a.user.localeCompare(b.user));
}

export function People(): VNode {
  const workspace = useWorkspace();
  const names = present(workspace).map(({ user }) => user);
  const label = names.length === 0 ? 'Only you are here' : `Here: ${listed([...names, 'you'])}`;
  return (
    <button
      type="button"
      class="people"
      aria-label={label}
      data-tip={label}
      onClick={() => workspace.editor.commands.run(TEAM_PANEL)}
    >
      {names.length === 0 && <Icon name="users" size={18} />}
      {names.slice(0, MOST_AVATARS).map((user) => (
        <Avatar key={user} user={user} colour={colourOf(workspace, user)} />
      ))}
      {names.length > MOST_AVATARS && <span class="badge">+{names.length - MOST_AVATARS}</span>}
    </button>
  );
}

function Person({ peer: { id, user, presence } }: { peer: Peer }): VNode {
  const workspace = useWorkspace();
  const { following } = workspace.camera;
  const { editing = [], session = user } = presence;
  const doing = editing.length > 0 ? `Editing ${layerNames(workspace, editing)}` : 'Viewing';
  const follow = (): void => {
    following.value = following.value === id ? null : id;
  };
  return (
    <li class="row">
      <Avatar user={user} colour={colourOf(workspace, user)} />
      <div class="grow">
        <strong>{user}</strong>
        <p class="soft">{session === user ? doing : `${doing}, in the session of ${session}`}</p>
      </div>
      <Button kind="quiet" aria-label={`Follow ${user}`} aria-pressed={following.value === id} onClick={follow}>
        Follow
      </Button>
    </li>
  );
}

async function discardSession(session: EditSession): Promise<void> {
  const ids = [...session.edits(), ...session.setAside().map(({ edit }) => edit)].map(({ id }) => id);
  const message = `This discards ${counted(ids.length, 'unsaved edit')} in the session of ${session.owner} for good.`;
  if (await askToConfirm({ title: 'Discard the session?', message, action: 'Discard' })) session.discard(ids, true);
}

function SessionEntry({ session }: { session: EditSession }): VNode {
  const workspace = useWorkspace();
  workspace.sessions.watch();
  const { owner, user } = session;
  const edits = session.edits();
  const [last, setAside] = [edits.at(-1), session.fold.setAside.size];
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

function Team(): VNode {
  const workspace = useWorkspace();
  const { sessions, editor } = workspace;
  const people = present(workspace);
  const inUse = new Set(people.flatMap(({ presence }) => (presence.editing?.length ? (presence.session ?? []) : [])));
  const shown = sessions
    .watch()
    .map(({ session }) => session)
    .filter(
      (each) =>
        each.fold.standing.size + each.fold.setAside.size > 0 ||
        inUse.has(each.owner) ||
        each === editor.project.session.value,
    );
  return (
    <>
      {people.length === 0 && <p class="soft">Nobody else is here now.</p>}
      <ul class="stack">
        {people.map((peer) => (
          <Person key={peer.id} peer={peer} />
        ))}
      </ul>
      {!lacksRole(workspace, 'admin') && (
        <Button icon="user-plus" onClick={() => editor.commands.run('members')}>
          Invite a teammate
        </Button>
      )}
      <h3 class="subheading">Edit sessions</h3>
      <ul class="entries stack">
        {shown.map((session) => (
          <SessionEntry key={session.owner} session={session} />
        ))}
      </ul>
    </>
  );
}

export function TeamPanel(): VNode | null {
  const workspace = useWorkspace();
  if (!isPanelOpen(workspace, TEAM_PANEL)) return null;
  return (
    <Section title="Team" onClose={() => setPanelOpen(workspace, TEAM_PANEL, false)}>
      <Team />
    </Section>
  );
}
