import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { account, api } from '../../client/http.ts';
import { Button } from '../../ui/button.tsx';
import { Labelled, TextInput } from '../../ui/inputs.tsx';
import { useTitle } from '../../ui/route.tsx';
import { Note } from '../../ui/states.tsx';
import { useAction } from '../../ui/use-async.ts';

interface EntranceProps {
  readonly action: string;
  readonly lead: string;
  /** The password is being chosen, not recalled. */
  readonly fresh?: boolean;
  readonly fixedName?: string;
  readonly children?: ComponentChildren;
  onSubmit(username: string, password: string): Promise<unknown>;
}

/** The card that asks for a user name and a password. */
export function Entrance({ action, lead, fresh, fixedName, children, onSubmit }: EntranceProps): VNode {
  const [username, setUsername] = useState(fixedName ?? '');
  const [password, setPassword] = useState('');
  const { busy, problem, run } = useAction();
  const form = useRef<HTMLFormElement>(null);
  useTitle(action);
  useLayoutEffect(() => form.current?.querySelector<HTMLElement>('input:read-write')?.focus(), []);
  const submit = (event: Event): void => {
    event.preventDefault();
    void run(() => onSubmit(username.trim(), password));
  };
  return (
    <main class="centred">
      <form ref={form} class="entrance card stack" onSubmit={submit}>
        <div class="row">
          <img src="/favicon.svg" alt="" width={32} height={32} />
          <h1>Metes</h1>
        </div>
        <p class="soft">{lead}</p>
        <Labelled label="Username">
          <TextInput
            name="username"
            readOnly={fixedName !== undefined}
            autocomplete="username"
            autocapitalize="none"
            required
            value={username}
            onValue={setUsername}
          />
        </Labelled>
        <Labelled label="Password" note={fresh && 'At least 8 characters.'}>
          <TextInput
            name="password"
            type="password"
            autocomplete={fresh ? 'new-password' : 'current-password'}
            required
            value={password}
            onValue={setPassword}
          />
        </Labelled>
        <Note>{problem}</Note>
        <Button type="submit" kind="primary" busy={busy}>
          {action}
        </Button>
        {children}
      </form>
    </main>
  );
}

export async function signIn(username: string, password: string): Promise<void> {
  account.value = (await api('POST /api/auth/login', { body: { username, password } })).user;
}

export function SignIn(): VNode {
  return (
    <Entrance action="Sign in" lead="Edit shared layers together, live." onSubmit={signIn}>
      <small class="soft">On its first start the server prints the password of the user admin.</small>
    </Entrance>
  );
}
