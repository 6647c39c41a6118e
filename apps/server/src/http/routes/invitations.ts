import {
  acceptInvitation,
  createInvitation,
  joinByInvitation,
  listInvitations,
  readInvitation,
  withdrawInvitation,
} from '../../access/invitations.ts';
import { hashPassword } from '../../access/passwords.ts';
import { inTransaction } from '../../db/transaction.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';
import { startSignIn } from './sign-in.ts';

export function registerInvitationRoutes(app: App, { db }: Services): void {
  app.route({
    ...declared('GET /api/invitations'),
    handler: async ({ user }) => ({ invitations: await listInvitations(db, user) }),
  });

  app.route({
    ...declared('POST /api/invitations'),
    handler: async ({ user, body }, reply) => reply.code(201).send(await createInvitation(db, user, body)),
  });

  app.route({
    ...declared('DELETE /api/invitations/:id'),
    handler: async ({ user, params }, reply) => {
      await withdrawInvitation(db, user, params.id);
      return reply.code(204).send();
    },
  });

  app.route({
    ...declared('POST /api/invitations/read'),
    config: { public: true },
    handler: ({ body }) => readInvitation(db, body.token),
  });

  app.route({
    ...declared('POST /api/invitations/join'),
    handler: ({ user, body }) => inTransaction(db, (tx) => joinByInvitation(tx, body.token, user)),
  });

  app.route({
    ...declared('POST /api/invitations/accept'),
    config: { public: true },
    handler: async (request, reply) => {
      const { token, username, password } = request.body;
      // Hashing is slow, so a dead link does not get that far.
      await readInvitation(db, token);
      const passwordHash = await hashPassword(password);
      const user = await inTransaction(db, (tx) => acceptInvitation(tx, token, username, passwordHash));
      return startSignIn(db, { user, proof: { passwordHash } }, request, reply);
    },
  });
}
