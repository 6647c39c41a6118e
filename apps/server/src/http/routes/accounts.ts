import { accountListSchema, accountPatchSchema, accountSchema, createdInvitationSchema } from '@metes/api/accounts';
import { newUserSchema } from '@metes/api/auth';
import { z } from 'zod';
import { listAccounts, requireUser, setPassword, setStanding } from '../../access/accounts.ts';
import { createResetLink } from '../../access/invitations.ts';
import { hashPassword } from '../../access/passwords.ts';
import { createUser } from '../../access/users.ts';
import { inTransaction } from '../../db/transaction.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

const config = { siteAdmin: true };
const params = z.object({ username: z.string() });

export function registerAccountRoutes(app: App, { db }: Services): void {
  app.get(
    '/api/users',
    { config, schema: { summary: 'List users', response: { 200: accountListSchema } } },
    async () => ({
      users: await listAccounts(db),
    }),
  );

  app.post(
    '/api/users',
    { config, schema: { summary: 'Add a user', body: newUserSchema, response: { 201: accountSchema } } },
    async ({ body: { password, ...user } }, reply) => {
      const { username, admin } = await createUser(db, { ...user, passwordHash: await hashPassword(password) });
      return reply.code(201).send({ username, admin, disabled: false });
    },
  );

  app.patch(
    '/api/users/:username',
    {
      config,
      schema: {
        summary: 'Disable or enable a user, make them an admin, or set their password',
        params,
        body: accountPatchSchema,
        response: { 200: accountSchema },
      },
    },
    async ({ params: { username }, body }) => {
      const user = await requireUser(db, username);
      const passwordHash = body.password && (await hashPassword(body.password));
      return inTransaction(db, async (tx) => {
        if (passwordHash) await setPassword(tx, user, passwordHash);
        return setStanding(tx, user, body);
      });
    },
  );

  app.post(
    '/api/users/:username/reset',
    {
      config,
      schema: {
        summary: 'Make a link by which a user sets a new password',
        params,
        response: { 201: createdInvitationSchema },
      },
    },
    async (request, reply) =>
      reply.code(201).send(await createResetLink(db, request.user, await requireUser(db, request.params.username))),
  );
}
