import { listAccounts, requireUser, setPassword, setStanding } from '../../access/accounts.ts';
import { createResetLink } from '../../access/invitations.ts';
import { hashPassword } from '../../access/passwords.ts';
import { createUser } from '../../access/users.ts';
import { inTransaction } from '../../db/transaction.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';

const config = { siteAdmin: true };

export function registerAccountRoutes(app: App, { db }: Services): void {
  app.route({
    ...declared('GET /api/users'),
    config,
    handler: async () => ({
      users: await listAccounts(db),
    }),
  });

  app.route({
    ...declared('POST /api/users'),
    config,
    handler: async ({ body: { password, ...user } }, reply) => {
      const { username, admin } = await createUser(db, { ...user, passwordHash: await hashPassword(password) });
      return reply.code(201).send({ username, admin, disabled: false });
    },
  });

  app.route({
    ...declared('PATCH /api/users/:username'),
    config,
    handler: async ({ params: { username }, body }) => {
      const user = await requireUser(db, username);
      const passwordHash = body.password && (await hashPassword(body.password));
      return inTransaction(db, async (tx) => {
        const account = await setStanding(tx, user, body);
        if (passwordHash) await setPassword(tx, user, passwordHash);
        return account;
      });
    },
  });

  app.route({
    ...declared('POST /api/users/:username/reset'),
    config,
    handler: async ({ user, params }, reply) => {
      const link = await inTransaction(db, async (tx) =>
        createResetLink(tx, user, await requireUser(tx, params.username)),
      );
      return reply.code(201).send(link);
    },
  });
}
