import { refuse } from '@metes/refusals';
import { setPassword } from '../../access/accounts.ts';
import { readCredentials } from '../../access/credentials.ts';
import { hashPassword } from '../../access/passwords.ts';
import { createToken, listApiTokens, revokeApiToken } from '../../access/tokens.ts';
import { changeSettings, readSettings } from '../../access/user-settings.ts';
import { Problem } from '../../base/problem.ts';
import { inTransaction } from '../../db/transaction.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';

/** What users do to their own accounts. */
export function registerOwnAccountRoutes(app: App, { db, auth }: Services): void {
  app.route({
    ...declared('POST /api/auth/password'),
    handler: async (request, reply) => {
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
  });

  app.route({
    ...declared('GET /api/tokens'),
    handler: async ({ user }) => ({
      tokens: await listApiTokens(db, user),
    }),
  });

  app.route({
    ...declared('POST /api/tokens'),
    handler: async ({ user, body }, reply) => reply.code(201).send(await createToken(db, user, body.name, body.days)),
  });

  app.route({
    ...declared('DELETE /api/tokens/:id'),
    handler: async ({ user, params }, reply) => {
      await inTransaction(db, (tx) => revokeApiToken(tx, user, params.id));
      return reply.code(204).send();
    },
  });

  app.route({
    ...declared('GET /api/settings'),
    handler: ({ user }) => readSettings(db, user),
  });

  app.route({
    ...declared('PATCH /api/settings'),
    handler: ({ user, body }) => inTransaction(db, (tx) => changeSettings(tx, user, body)),
  });
}
