import {
  createdTokenSchema,
  idParamsSchema,
  newTokenSchema,
  passwordChangeSchema,
  tokenListSchema,
  userSettingsSchema,
} from '@metes/api/accounts';
import { noContentSchema } from '@metes/api/common';
import { refuse } from '@metes/refusals';
import { setPassword } from '../../access/accounts.ts';
import { readCredentials } from '../../access/credentials.ts';
import { hashPassword } from '../../access/passwords.ts';
import { createToken, listApiTokens, revokeApiToken } from '../../access/tokens.ts';
import { changeSettings, readSettings } from '../../access/user-settings.ts';
import { Problem } from '../../base/problem.ts';
import { inTransaction } from '../../db/transaction.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';

/** What users do to their own accounts. */
export function registerOwnAccountRoutes(app: App, { db, auth }: Services): void {
  app.post(
    '/api/auth/password',
    {
      schema: {
        summary: 'Change your password, and end your other sign-ins',
        body: passwordChangeSchema,
        response: { 204: noContentSchema },
      },
    },
    async (request, reply) => {
      const { user, body, ip } = request;
      await auth.signIn(user.username, body.current, ip).catch((error) => {
        // A 401 would say that the caller is signed out.
        const isWrong = error instanceof Problem && error.document.status === 401;
        throw isWrong ? new Problem(refuse('wrong_credentials.current'), { status: 403 }) : error;
      });
      const passwordHash = await hashPassword(body.password);
      await inTransaction(db, (tx) => setPassword(tx, user, passwordHash, readCredentials(request)?.secret));
      return reply.code(204).send();
    },
  );

  app.get(
    '/api/tokens',
    { schema: { summary: 'List your API tokens', response: { 200: tokenListSchema } } },
    async ({ user }) => ({
      tokens: await listApiTokens(db, user),
    }),
  );

  app.post(
    '/api/tokens',
    { schema: { summary: 'Make an API token', body: newTokenSchema, response: { 201: createdTokenSchema } } },
    async ({ user, body }, reply) => reply.code(201).send(await createToken(db, user, body.name, body.days)),
  );

  app.delete(
    '/api/tokens/:id',
    { schema: { summary: 'Revoke an API token', params: idParamsSchema, response: { 204: noContentSchema } } },
    async ({ user, params }, reply) => {
      await inTransaction(db, (tx) => revokeApiToken(tx, user, params.id));
      return reply.code(204).send();
    },
  );

  const response = { 200: userSettingsSchema };
  app.get('/api/settings', { schema: { summary: 'Read your settings', response } }, ({ user }) =>
    readSettings(db, user),
  );

  app.patch(
    '/api/settings',
    { schema: { summary: 'Change your settings', body: userSettingsSchema, response } },
    ({ user, body }) => inTransaction(db, (tx) => changeSettings(tx, user, body)),
  );
}
