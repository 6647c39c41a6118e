import type { CreatedInvitation } from '@metes/api/accounts';
import { ROLES, type Role } from '@metes/model';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../client/http.ts';
import { Button } from '../ui/button.tsx';
import { Labelled, Select } from '../ui/inputs.tsx';
import { Note } from '../ui/states.tsx';
import { useAction, useLoad } from '../ui/use-async.ts';
import { day } from '../ui/words.ts';
import { Secret } from './secret.tsx';

const ABILITIES: Record<Role, string> = {
  viewer: 'looks',
  contributor: 'adds features',
  editor: 'edits',
  admin: 'manages',
};

export const ROLE_CHOICES = ROLES.map((value) => ({
  value,
  label: `${value[0].toUpperCase()}${value.slice(1)} (${ABILITIES[value]})`,
}));

export function InvitationLink({
  invitation: { path, expires, resets, canRegister },
}: {
  invitation: CreatedInvitation;
}): VNode {
  const reader = resets ?? (canRegister ? 'one person' : 'one person who has an account here');
  return (
    <Secret label={resets ? 'Reset link' : 'Invitation link'} secret={location.origin + path}>
      {`Send this link to ${reader}. It works once, until ${day(expires)}.`}
    </Secret>
  );
}

/** To one project, or without one just to make an account. */
export function Invitations({ project }: { project?: string }): VNode {
  const loaded = useLoad(() => api('GET /api/invitations'), []);
  const [role, setRole] = useState<Role>('editor');
  const [created, setCreated] = useState<CreatedInvitation | null>(null);
  const { problem, run } = useAction();
  const create = async (): Promise<void> => setCreated(await api('POST /api/invitations', { body: { project, role } }));
  const withdraw = async (id: number): Promise<void> => {
    await api('DELETE /api/invitations/:id', { id });
    if (id === created?.id) setCreated(null);
  };
  const open = loaded.value?.invitations.filter((each) => project === undefined || each.project === project) ?? [];
  return (
    <>
      <div class="form-line">
        {project && (
          <Labelled label="Invite as">
            <Select<Role> value={role} choices={ROLE_CHOICES} onValue={setRole} />
          </Labelled>
        )}
        <Button kind="primary" icon="link" onClick={() => run(create).then(loaded.reload)}>
          Create invitation link
        </Button>
      </div>
      <Note>{problem ?? loaded.problem}</Note>
      {created && <InvitationLink invitation={created} />}
      {open.map(({ id, invitedBy, expires, projectName, role: offered, resets }) => (
        <div key={id} class="row">
          <span class="grow soft">
            {resets
              ? `Password reset for ${resets}`
              : projectName
                ? `Invitation to ${projectName} as ${offered}`
                : 'Invitation to make an account'}
            , by {invitedBy}, open until {day(expires)}
          </span>
          <Button kind="quiet" onClick={() => run(() => withdraw(id)).then(loaded.reload)}>
            Withdraw
          </Button>
        </div>
      ))}
    </>
  );
}
