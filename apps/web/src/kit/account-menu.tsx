import type { ComponentChildren, VNode } from 'preact';
import { account, api } from '../client/http.ts';
import { Avatar } from '../ui/avatar.tsx';
import { MenuItem, Popover } from '../ui/popover.tsx';
import { navigate } from '../ui/route.tsx';
import { theme, toggleTheme } from '../ui/theme.ts';
import { notifyFailure } from '../ui/toasts.tsx';

async function signOut(): Promise<void> {
  // Leaving the project first lets it send its settings while that is still allowed.
  navigate('/');
  await api('POST /api/auth/logout');
  account.value = null;
}

export function AccountMenu({ children }: { children?: ComponentChildren }): VNode {
  const { username = '', admin } = account.value ?? {};
  const dark = theme.value === 'dark';
  return (
    <Popover
      label="Account"
      menu
      align="end"
      opener={(opens) => (
        <button type="button" class="icon-button" aria-label={`Account of ${username}`} data-tip={username} {...opens}>
          <Avatar user={username} />
        </button>
      )}
    >
      {() => (
        <>
          {children}
          <MenuItem icon={dark ? 'sun' : 'moon'} onClick={toggleTheme}>
            {dark ? 'Light theme' : 'Dark theme'}
          </MenuItem>
          <hr />
          <MenuItem icon="key-round" onClick={() => navigate('/account')}>
            API tokens and password
          </MenuItem>
          {admin && (
            <MenuItem icon="users" onClick={() => navigate('/users')}>
              Users
            </MenuItem>
          )}
          <MenuItem icon="log-out" onClick={() => signOut().catch(notifyFailure)}>
            Sign out
          </MenuItem>
        </>
      )}
    </Popover>
  );
}
