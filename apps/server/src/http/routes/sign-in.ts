import type { LoginReply, UserInfo } from '@metes/api/auth';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { COOKIE_NAME, readCredentials } from '../../access/credentials.ts';
import { findUserByToken, issueToken, revokeToken, SECONDS_PER_DAY, SIGN_IN_DAYS } from '../../access/tokens.ts';
import type { User } from '../../access/users.ts';
import type { Db } from '../../db/database.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';

function describeUser({ username, admin }: User): UserInfo {
  return { username, admin };
}

/** Gives `user` a token, in the reply and as a cookie. */
export async function startSignIn(
  db: Db,
  user: User,
  { protocol, headers }: FastifyRequest,
  reply: FastifyReply,
): Promise<LoginReply> {
  const token = await issueToken(db, user);
  reply.setCookie(COOKIE_NAME, token, {
    path: '/',
    httpOnly: true,
    sameSite: 'lax',
    secure: protocol === 'https' || headers.origin?.startsWith('https:'),
    maxAge: SIGN_IN_DAYS * SECONDS_PER_DAY,
  });
  return { token, user: describeUser(user) };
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
      await revokeToken(db, request.user, readCredentials(request)?.secret ?? '');
      return reply.clearCookie(COOKIE_NAME, { path: '/' }).code(204).send();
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
