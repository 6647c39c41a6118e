import {
  acceptanceSchema,
  createdInvitationSchema,
  idParamsSchema,
  invitationListSchema,
  invitationSchema,
  invitationTokenSchema,
  newInvitationSchema,
} from '@metes/api/accounts';
import { loginReplySchema } from '@metes/api/auth';
import { noContentSchema } from '@metes/api/common';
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
import type { Services } from '../app/services.ts';
import { startSignIn } from './sign-in.ts';

const INVITATIONS = '/api/invitations';

export function registerInvitationRoutes(app: App, { db }: Services): void {
  app.get(
    INVITATIONS,
    { schema: { summary: 'List the open invitations that you may withdraw', response: { 200: invitationListSchema } } },
    async ({ user }) => ({ invitations: await listInvitations(db, user) }),
  );

  app.post(
    INVITATIONS,
    {
      schema: {
        summary: 'Make an invitation link',
        body: newInvitationSchema,
        response: { 201: createdInvitationSchema },
      },
    },
    async ({ user, body }, reply) => reply.code(201).send(await createInvitation(db, user, body)),
  );

  app.delete(
    `${INVITATIONS}/:id`,
    { schema: { summary: 'Withdraw an invitation', params: idParamsSchema, response: { 204: noContentSchema } } },
    async ({ user, params }, reply) => {
      await withdrawInvitation(db, user, params.id);
      return reply.code(204).send();
    },
  );

  app.post(
    `${INVITATIONS}/read`,
    {
      config: { public: true },
      schema: { summary: 'What a link offers', body: invitationTokenSchema, response: { 200: invitationSchema } },
    },
    ({ body }) => readInvitation(db, body.token),
  );

  app.post(
    `${INVITATIONS}/join`,
    { schema: { summary: "Join a link's project", body: invitationTokenSchema, response: { 200: invitationSchema } } },
    ({ user, body }) => inTransaction(db, (tx) => joinByInvitation(tx, body.token, user)),
  );

  app.post(
    `${INVITATIONS}/accept`,
    {
      config: { public: true },
      schema: {
        summary: 'Make an account or reset a password by a link, and sign in',
        body: acceptanceSchema,
        response: { 200: loginReplySchema },
      },
    },
    async (request, reply) => {
      const { token, username, password } = request.body;
      // Hashing is slow, so a dead link does not get that far.
      await readInvitation(db, token);
      const passwordHash = await hashPassword(password);
      const user = await inTransaction(db, (tx) => acceptInvitation(tx, token, username, passwordHash));
      return startSignIn(db, user, request, reply);
    },
  );
}
