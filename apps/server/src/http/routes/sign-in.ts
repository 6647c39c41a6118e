import type { LoginReply, UserInfo } from '@metes/api/auth';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Identity } from '../../access/actor.ts';
import { Actor } from '../../access/actor.ts';
import { COOKIE_NAME, ownCookieName, readCredentials } from '../../access/credentials.ts';
import { findUserByToken, issueToken, revokeToken, SECONDS_PER_DAY, SIGN_IN_DAYS } from '../../access/tokens.ts';
import type { User } from '../../access/users.ts';
import type { Db } from '../../db/database.ts';
import { guardedBy } from '../../db/guarded-driver.ts';
import { inTransaction } from '../../db/transaction.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';

function describeUser({ username, admin }: User): UserInfo {
  return { username, admin };
}

/** Gives the user a token, in the reply and as a cookie, unless their password has changed since it was checked. */
export async function startSignIn(
  db: Db,
  identity: Identity,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<LoginReply> {
  const { protocol, headers, cookies } = request;
  const token = await guardedBy(new Actor(identity), () => issueToken(db, identity.user));
  const plain = cookies[COOKIE_NAME];
  const isAnothers = plain && plain !== cookies[ownCookieName(request)] && !(await findUserByToken(db, plain));
  for (const name of isAnothers ? [ownCookieName(request)] : [COOKIE_NAME, ownCookieName(request)]) {
    reply.setCookie(name, token, {
      path: '/',
      httpOnly: true,
      sameSite: 'lax',
      secure: protocol === 'https' || headers.origin?.startsWith('https:'),
      maxAge: SIGN_IN_DAYS * SECONDS_PER_DAY,
    });
  }
  return { token, user: describeUser(identity.user) };
}

export function registerAuthRoutes(app: App, { db, auth }: Services): void {
  app.route({
    ...declared('POST /api/auth/login'),
    config: { public: true },
    handler: async (request, reply) =>
      startSignIn(db, await auth.signIn(request.body.username, request.body.password, request.ip), request, reply),
  });

  app.route({
    ...declared('POST /api/auth/logout'),
    handler: async (request, reply) => {
      const secret = readCredentials(request)?.secret ?? '';
      await inTransaction(db, (tx) => revokeToken(tx, request.user, secret));
      if ((request.cookies[COOKIE_NAME] ?? secret) === secret) reply.clearCookie(COOKIE_NAME, { path: '/' });
      return reply.clearCookie(ownCookieName(request), { path: '/' }).code(204).send();
    },
  });

  app.route({
    ...declared('GET /api/auth/status'),
    config: { public: true },
    handler: async (request) => {
      const secret = readCredentials(request)?.secret;
      const user = secret ? await findUserByToken(db, secret) : undefined;
      return { user: user ? describeUser(user) : null };
    },
  });

  app.route({
    ...declared('GET /api/auth/me'),
    handler: ({ user }) => describeUser(user),
  });
}
