import type { Role } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../client/http.ts';
import { Invitations, ROLE_CHOICES } from '../../kit/invitations.tsx';
import { Avatar } from '../../ui/avatar.tsx';
import { Button, IconButton } from '../../ui/button.tsx';
import { askToConfirm, type Close, Dialog } from '../../ui/dialog.tsx';
import { Labelled, Select, TextInput } from '../../ui/inputs.tsx';
import { Note } from '../../ui/states.tsx';
import { useAction } from '../../ui/use-async.ts';
import { colourOf } from '../../workspace/colours.ts';
import { lacksRole } from '../../workspace/rights.ts';
import { useWorkspace } from '../../workspace/workspace.ts';

export function Members({ close }: { close: Close<never> }): VNode {
  const workspace = useWorkspace();
  const [typed, setTyped] = useState('');
  const { problem, run } = useAction();
  const locked = lacksRole(workspace, 'admin') !== null;
  const change = async (username: string, role: Role | null): Promise<void> => {
    const isSelf = username === workspace.user.username && !workspace.user.admin;
    const { siteAdmin } = workspace.info.value.members.find((each) => each.username === username) ?? {};
    const loss = siteAdmin
      ? `${username} leaves this list, but as a site admin can still open and change the project.`
      : `${username} loses access to this project at once.`;
    const message = isSelf ? 'Only another admin can give you your rights back.' : loss;
    const question = role
      ? { title: 'Give up the role admin?', action: 'Change role' }
      : { title: `Remove ${username}?`, action: 'Remove' };
    if ((!role || (isSelf && role !== 'admin')) && !(await askToConfirm({ ...question, message }))) return;
    const member = { project: workspace.id, username };
    if (role) await api('PUT /api/projects/:project/members/:username', { ...member, body: { role } });
    else await api('DELETE /api/projects/:project/members/:username', member);
    await workspace.refresh();
  };
  const assign = (username: string, role: Role | null): Promise<void> => run(() => change(username, role));
  const add = async (): Promise<void> => {
    const username = typed.trim();
    if (username === '') return;
    if (workspace.info.value.members.some((each) => each.username.toLowerCase() === username.toLowerCase()))
      throw new Error(`${username} is a member already.`);
    await change(username, 'editor');
    setTyped('');
  };
  return (
    <Dialog title="Members and invitations" size="medium" close={close} onSubmit={add}>
      {!locked && <Invitations project={workspace.id} />}
      <h3 class="subheading">Members</h3>
      <ul class="entries stack">
        {workspace.info.value.members.map(({ username, role, siteAdmin }) => (
          <li key={username} class="row">
            <Avatar user={username} colour={colourOf(workspace, username)} />
            <span class="grow clip">{username}</span>
            {siteAdmin ? (
              <span class="soft">Site admin (manages every project)</span>
            ) : (
              <Select
                aria-label={`Role of ${username}`}
                disabled={locked}
                value={role}
                choices={ROLE_CHOICES}
                onValue={(next) => assign(username, next)}
              />
            )}
            {!locked && (
              <IconButton icon="user-minus" label={`Remove ${username}`} onClick={() => assign(username, null)} />
            )}
          </li>
        ))}
      </ul>
      {!locked && (
        <div class="form-line">
          <Labelled label="Add someone who has an account">
            <TextInput placeholder="Username" value={typed} onValue={setTyped} />
          </Labelled>
          <Button type="submit">Add as editor</Button>
        </div>
      )}
      <Note>{problem}</Note>
    </Dialog>
  );
}
