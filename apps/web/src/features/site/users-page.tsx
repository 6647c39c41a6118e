import type { AccountPatch, CreatedInvitation } from '@metes/api/accounts';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../client/http.ts';
import { InvitationLink, Invitations } from '../../kit/invitations.tsx';
import { Button } from '../../ui/button.tsx';
import { Checkbox, Labelled, TextInput } from '../../ui/inputs.tsx';
import { Await, Note } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { useAction, useLoad } from '../../ui/use-async.ts';
import { Card, LineForm } from './card-form.tsx';
import { NewPasswordInput } from './new-password.tsx';
import { SitePage } from './site-page.tsx';

function NewUser({ onAdded }: { onAdded(): void }): VNode {
  const [username, setUsername] = useState('');
  const [password, setPassword] = useState('');
  const add = async (): Promise<void> => {
    await api('POST /api/users', { body: { username: username.trim(), password } });
    setUsername('');
    setPassword('');
    onAdded();
  };
  return (
    <LineForm action="Add user" onSubmit={add}>
      <Labelled label="Username">
        <TextInput required value={username} onValue={setUsername} />
      </Labelled>
      <Labelled label="Password">
        <NewPasswordInput value={password} onValue={setPassword} />
      </Labelled>
    </LineForm>
  );
}

export function UsersPage(): VNode {
  const loaded = useLoad(() => api('GET /api/users'), []);
  const [reset, setReset] = useState<CreatedInvitation | null>(null);
  const { problem, run } = useAction();
  const change = (username: string, patch: AccountPatch): Promise<void> =>
    run(() => api('PATCH /api/users/:username', { username, body: patch })).then(loaded.reload);
  const startReset = (username: string): Promise<void> =>
    run(async () => setReset(await api('POST /api/users/:username/reset', { username })));
  return (
    <SitePage title="Users">
      <Await loaded={loaded}>
        {({ users }) => (
          <>
            <Card title="Accounts">
              <Note>{problem}</Note>
              {reset && <InvitationLink invitation={reset} />}
              <Table label="Users" titles={['Username', 'Site admin', 'May sign in', '']}>
                {users.map(({ username, admin, disabled }) => (
                  <tr key={username}>
                    <td>{username}</td>
                    <td>
                      <Checkbox
                        label={`${username} is a site admin`}
                        hideLabel
                        checked={admin}
                        onValue={(on) => change(username, { admin: on })}
                      />
                    </td>
                    <td>
                      <Checkbox
                        label={`${username} may sign in`}
                        hideLabel
                        checked={!disabled}
                        onValue={(on) => change(username, { disabled: !on })}
                      />
                    </td>
                    <td class="end">
                      <Button
                        kind="quiet"
                        aria-label={`Reset password of ${username}`}
                        onClick={() => startReset(username)}
                      >
                        Reset password
                      </Button>
                    </td>
                  </tr>
                ))}
              </Table>
              <NewUser onAdded={loaded.reload} />
            </Card>
            <Card title="Invitations">
              <p class="soft">To invite someone into a project, open it and choose Members and invitations.</p>
              <Invitations key={reset?.id} />
            </Card>
          </>
        )}
      </Await>
    </SitePage>
  );
}
