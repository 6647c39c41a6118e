import { account, readAccount } from '../client/http.ts';
import { notify } from '../ui/toasts.tsx';
import { together } from '../ui/together.ts';

/** Keeps the tabs of a browser agreed on who is signed in, and says so when another has changed that. */
export function followAccount(): () => void {
  const channel = new BroadcastChannel('metes-account');
  let known = account.peek()?.username;
  channel.onmessage = ({ data }): void => {
    if (data !== account.peek()?.username) readAccount().catch(() => {});
  };
  const stop = account.subscribe((user) => {
    if (user === undefined || user?.username === known) return;
    if (user && known)
      notify(
        `This browser is now signed in as ${user.username}. The unsaved edits of ${known} are kept for them.`,
        'warning',
      );
    known = user?.username;
    channel.postMessage(known);
  });
  return together(stop, () => channel.close());
}
