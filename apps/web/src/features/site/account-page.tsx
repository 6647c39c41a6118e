import type { CreatedToken, TokenInfo } from '@metes/api/accounts';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../client/http.ts';
import { Secret } from '../../kit/secret.tsx';
import { Button } from '../../ui/button.tsx';
import { askToConfirm } from '../../ui/dialog.tsx';
import { Labelled, Select, TextInput } from '../../ui/inputs.tsx';
import { Await } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { notify, notifyFailure } from '../../ui/toasts.tsx';
import { useLoad } from '../../ui/use-async.ts';
import { ago, day } from '../../ui/words.ts';
import { Card, LineForm } from './card-form.tsx';
import { NewPasswordInput } from './new-password.tsx';
import { SitePage } from './site-page.tsx';

const LIFETIMES = [
  { value: '30', label: '30 days' },
  { value: '365', label: 'A year' },
  { value: '', label: 'Until revoked' },
];

function Password(): VNode {
  const [current, setCurrent] = useState('');
  const [password, setPassword] = useState('');
  const change = async (): Promise<void> => {
    await api('POST /api/auth/password', { body: { current, password } });
    setCurrent('');
    setPassword('');
    notify('Your password is changed, and your other browsers are signed out.', 'success');
  };
  return (
    <Card title="Password">
      <LineForm action="Change password" onSubmit={change}>
        <Labelled label="Current password">
          <TextInput type="password" autocomplete="current-password" required value={current} onValue={setCurrent} />
        </Labelled>
        <Labelled label="New password">
          <NewPasswordInput value={password} onValue={setPassword} />
        </Labelled>
      </LineForm>
    </Card>
  );
}

function Tokens(): VNode {
  const loaded = useLoad(() => api('GET /api/tokens'), []);
  const [name, setName] = useState('');
  const [days, setDays] = useState('365');
  const [created, setCreated] = useState<CreatedToken | null>(null);
  const create = async (): Promise<void> => {
    setCreated(await api('POST /api/tokens', { body: { name, days: Number(days) || undefined } }));
    setName('');
    loaded.reload();
  };
  const revoke = async (token: TokenInfo): Promise<void> => {
    const message = `Scripts that use "${token.name}" stop working at once.`;
    if (!(await askToConfirm({ title: 'Revoke the token?', message, action: 'Revoke' }))) return;
    await api('DELETE /api/tokens/:id', { id: token.id });
    if (token.id === created?.id) setCreated(null);
    loaded.reload();
  };
  return (
    <Card title="API tokens">
      <p class="soft">
        A script sends a token as <code>Authorization: Bearer TOKEN</code> and acts with your rights. See the{' '}
        <a href="/api/docs">API reference</a>.
      </p>
      <LineForm action="Create token" onSubmit={create}>
        <Labelled label="Token name">
          <TextInput required placeholder="Nightly import" value={name} onValue={setName} />
        </Labelled>
        <Labelled label="Valid for">
          <Select value={days} choices={LIFETIMES} onValue={setDays} />
        </Labelled>
      </LineForm>
      {created && (
        <Secret label="New token" secret={created.token}>
          Copy the token now. It is not shown again.
        </Secret>
      )}
      <Await loaded={loaded}>
        {({ tokens }) =>
          tokens.length === 0 ? (
            <p class="soft">You have no tokens.</p>
          ) : (
            <Table label="Tokens" titles={['Name', 'Created', 'Expires', '']}>
              {tokens.map((token) => (
                <tr key={token.id}>
                  <td>{token.name}</td>
                  <td>{ago(token.created)}</td>
                  <td>{token.expires ? day(token.expires) : 'Never'}</td>
                  <td class="end">
                    <Button
                      kind="quiet"
                      aria-label={`Revoke ${token.name}`}
                      onClick={() => revoke(token).catch(notifyFailure)}
                    >
                      Revoke
                    </Button>
                  </td>
                </tr>
              ))}
            </Table>
          )
        }
      </Await>
    </Card>
  );
}

export function AccountPage(): VNode {
  return (
    <SitePage title="Your account">
      <Tokens />
      <Password />
    </SitePage>
  );
}
