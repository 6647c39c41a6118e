import { useEffect } from 'preact/hooks';
import { readAccount } from '../client/http.ts';
import { followAccount } from './follow-account.ts';
import './site.css';
import type { VNode } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { account } from '../client/http.ts';
import { SignIn } from '../features/site/entrance.tsx';
import { ProjectListPage } from '../features/site/project-list.tsx';
import { SitePage } from '../features/site/site-page.tsx';
import { Button } from '../ui/button.tsx';
import { onDemand } from '../ui/on-demand.tsx';
import { Link, path } from '../ui/route.tsx';
import { Await, Empty } from '../ui/states.tsx';
import { Toasts } from '../ui/toasts.tsx';
import { Tooltips } from '../ui/tooltips.tsx';
import { messageOf, useLoad } from '../ui/use-async.ts';

const ProjectPage = onDemand(async () => (await import('./project-page.tsx')).ProjectPage);
const AccountPage = onDemand(async () => (await import('../features/site/account-page.tsx')).AccountPage);
const UsersPage = onDemand(async () => (await import('../features/site/users-page.tsx')).UsersPage);
const InvitePage = onDemand(async () => (await import('../features/site/invite-page.tsx')).InvitePage);

function Page(): VNode {
  const user = account.value;
  const [, section, id] = path.value.split('/');
  if (section === 'invite') return <InvitePage />;
  if (!user) return <SignIn />;
  if (section === 'account') return <AccountPage />;
  if (section === 'users') return <UsersPage />;
  if (section === 'p' && id) return <ProjectPage key={`${id}/${user.username}`} id={id} user={user} />;
  if (section === '') return <ProjectListPage />;
  return (
    <SitePage title="Not found">
      <Empty icon="map-pin-off">
        There is no page at this address. <Link href="/">All projects</Link>
      </Empty>
    </SitePage>
  );
}

/** Without it, a fault in drawing one panel would leave the page frozen without a word. */
function Guarded(): VNode {
  const [fault] = useErrorBoundary((error) => console.error(error));
  if (!fault) return <Page />;
  return (
    <main class="centred">
      <Empty icon="circle-alert">
        <p role="alert">This page has stopped: {messageOf(fault)}</p>
        <p>Your unsaved edits are kept.</p>
        <Button onClick={() => location.reload()}>Reload</Button>
      </Empty>
    </main>
  );
}

export function App(): VNode {
  const known = useLoad(async () => {
    await readAccount();
    return true;
  }, []);
  useEffect(followAccount, []);
  return (
    <>
      <Await loaded={known}>{() => <Guarded />}</Await>
      <Toasts />
      <Tooltips />
    </>
  );
}
