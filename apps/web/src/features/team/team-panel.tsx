import type { Peer } from '@metes/api/live';
import type { VNode } from 'preact';
import { Panel } from '../../kit/panel.tsx';
import { Avatar } from '../../ui/avatar.tsx';
import { Button } from '../../ui/button.tsx';
import { Icon } from '../../ui/icon.tsx';
import { listed } from '../../ui/words.ts';
import { colourOf } from '../../workspace/colours.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { layerNames, SessionEntry } from './session-entry.tsx';

export const TEAM_PANEL = 'team';
const MOST_AVATARS = 4;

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

export function TeamPanel(): VNode {
  return (
    <Panel id={TEAM_PANEL} title="Team">
      <Team />
    </Panel>
  );
}
