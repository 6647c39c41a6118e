import type { Invitation } from '@metes/api/accounts';
import { hasRole } from '@metes/model';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { account, api, url } from '../../client/http.ts';
import { Button } from '../../ui/button.tsx';
import { Link, navigate } from '../../ui/route.tsx';
import { Await, Note } from '../../ui/states.tsx';
import { useAction, useLoad } from '../../ui/use-async.ts';
import { Entrance, signIn } from './entrance.tsx';

function Offer({ token, invitation }: { token: string; invitation: Invitation }): VNode {
  const { invitedBy, project, projectName, role, resets, canRegister } = invitation;
  const [registering, setRegistering] = useState(canRegister);
  const { busy, problem, run } = useAction();
  const lead = project
    ? `${invitedBy} invites you to ${projectName}, as ${role}.`
    : `${invitedBy} invites you to Metes.`;
  const enter = (): void => navigate(project ? url`/p/${project}` : '/');
  const accept = async (username: string, password: string): Promise<void> => {
    const { user } = await api('POST /api/invitations/accept', {
      body: {
        token,
        username: resets ? undefined : username,
        password,
      },
    });
    account.value = user;
    enter();
  };
  const join = (): Promise<void> => api('POST /api/invitations/join', { body: { token } }).then(enter);
  const username = account.value?.username;
  const held = useLoad(async () => {
    const { projects } = username ? await api('GET /api/projects') : { projects: [] };
    return projects.find(({ id }) => id === project)?.role;
  }, [username]);

  if (resets)
    return <Entrance action="Set password" lead="Choose a new password." fixedName={resets} fresh onSubmit={accept} />;
  if (held.value && role && hasRole(held.value, role)) {
    return (
      <main class="centred">
        <div class="entrance card stack">
          <h1>Invitation</h1>
          <p>
            You are in {projectName} already, as {held.value}. This link is still unused, and makes one other person{' '}
            {role}.
          </p>
          <Button kind="primary" onClick={enter}>
            Open {projectName}
          </Button>
        </div>
      </main>
    );
  }
  if (account.value && project) {
    return (
      <main class="centred">
        <div class="entrance card stack">
          <h1>Invitation</h1>
          <p>{lead}</p>
          <Note>{problem}</Note>
          <Button kind="primary" busy={busy || held.loading} onClick={() => run(join)}>
            Join as {account.value.username}
          </Button>
        </div>
      </main>
    );
  }
  return (
    <Entrance
      action={registering ? 'Create account' : 'Sign in'}
      lead={lead}
      fresh={registering}
      onSubmit={registering ? accept : signIn}
    >
      {!canRegister && (
        <small class="soft">
          This link needs an account, and cannot make one. If you have none, ask a site admin for one, then open the
          link again.
        </small>
      )}
      {canRegister && project && (
        <Button kind="quiet" onClick={() => setRegistering(!registering)}>
          {registering ? 'I have an account' : 'I need an account'}
        </Button>
      )}
    </Entrance>
  );
}

function Invited({ token }: { token: string }): VNode {
  const loaded = useLoad(() => api('POST /api/invitations/read', { body: { token } }), []);
  if (loaded.value) return <Offer token={token} invitation={loaded.value} />;
  return (
    <main class="centred">
      <h1 class="unseen">Invitation</h1>
      <Await loaded={loaded}>{() => null}</Await>
      {loaded.problem && <Link href="/">Go to Metes</Link>}
    </main>
  );
}

/** The token is in the fragment, which keeps it out of the logs of servers and proxies. */
export function InvitePage(): VNode {
  const [token, setToken] = useState(location.hash.slice(1));
  // A link that is pasted over another loads no new page.
  useEffect(() => {
    const follow = (): void => setToken(location.hash.slice(1));
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return <Invited key={token} token={token} />;
}
