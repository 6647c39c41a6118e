import {
  loginReplySchema,
  loginSchema,
  newUserSchema,
  statusSchema,
  type UserInfo,
  userListSchema,
  userSchema,
} from '@metes/api/auth';
import { noContentSchema } from '@metes/api/common';
import type { App } from '../http/app.ts';
import type { Services } from '../services.ts';
import { COOKIE_NAME, readCredentials } from './credentials.ts';
import { hashPassword } from './passwords.ts';
import { findUserByToken, issueToken, revokeToken, TOKEN_LIFETIME_SECONDS } from './tokens.ts';
import { createUser, type User } from './users.ts';

function describeUser({ username, admin }: User): UserInfo {
  return { username, admin };
}

export function registerAuthRoutes(app: App, { db, auth }: Services): void {
  app.post(
    '/api/auth/login',
    {
      config: { public: true },
      schema: { summary: 'Sign in', body: loginSchema, response: { 200: loginReplySchema } },
    },
    async ({ body, ip, protocol, headers }, reply) => {
      const user = await auth.signIn(body.username, body.password, ip);
      const token = await issueToken(db, user);
      reply.setCookie(COOKIE_NAME, token, {
        path: '/',
        httpOnly: true,
        sameSite: 'lax',
        secure: protocol === 'https' || headers.origin?.startsWith('https:'),
        maxAge: TOKEN_LIFETIME_SECONDS,
      });
      return { token, user: describeUser(user) };
    },
  );

  app.post(
    '/api/auth/logout',
    { schema: { summary: 'Revoke the token of this request', response: { 204: noContentSchema } } },
    async (request, reply) => {
      await revokeToken(db, request.user, readCredentials(request)?.secret ?? '');
      return reply.clearCookie(COOKIE_NAME, { path: '/' }).code(204).send();
    },
  );

  app.get(
    '/api/auth/status',
    {
      config: { public: true },
      schema: { summary: 'Whose token this request carries, if any', response: { 200: statusSchema } },
    },
    async (request) => {
      const secret = readCredentials(request)?.secret;
      const user = secret ? await findUserByToken(db, secret) : undefined;
      return { user: user ? describeUser(user) : null };
    },
  );

  app.get('/api/auth/me', { schema: { summary: 'Who is signed in', response: { 200: userSchema } } }, ({ user }) =>
    describeUser(user),
  );

  app.get(
    '/api/users',
    { config: { siteAdmin: true }, schema: { summary: 'List users', response: { 200: userListSchema } } },
    async () => ({ users: await db.selectFrom('metes.users').select(['username', 'admin']).orderBy('id').execute() }),
  );

  app.post(
    '/api/users',
    {
      config: { siteAdmin: true },
      schema: { summary: 'Add a user', body: newUserSchema, response: { 201: userSchema } },
    },
    async ({ body: { password, ...user } }, reply) => {
      const created = await createUser(db, { ...user, passwordHash: await hashPassword(password) });
      return reply.code(201).send(describeUser(created));
    },
  );
}
