import { USER_HEADER } from '@metes/api/user-header';
import type { Access, Role } from '@metes/model';
import { refuse } from '@metes/refusals';
import type { FastifyRequest } from 'fastify';
import { Actor } from '../../access/actor.ts';
import { readCredentials } from '../../access/credentials.ts';
import { requireAccess } from '../../access/roles.ts';
import type { User } from '../../access/users.ts';
import { Problem, problem } from '../../base/problem.ts';
import type { Db } from '../../db/database.ts';
import { currentGuard, guardedBy, unguarded } from '../../db/guarded-driver.ts';
import type { App } from './app.ts';
import { assertSameOrigin } from './origin.ts';
import type { Services } from './services.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Needs no sign-in. */
    public?: boolean;
    siteAdmin?: boolean;
    /** The least role in the project that the route's `:project` names; viewer unless given. */
    role?: Role;
  }
  interface FastifyRequest {
    /** Set on every route that is not public. */
    user: User;
    /** Set on every route with a `:project`. */
    access: Access;
    /** Set with `user`. It judges every transaction of the handler. */
    actor?: Actor;
  }
}

/** All tabs of a browser share its cookie, so a page says whom it takes to be signed in. */
function assertSameUser({ headers, query, user: { username } }: FastifyRequest): void {
  const named = headers.upgrade === undefined ? headers[USER_HEADER] : (query as Record<string, unknown>)[USER_HEADER];
  if (named === undefined || named === username || named === encodeURIComponent(username)) return;
  throw new Problem(refuse('other_user', { username }), { status: 409 });
}

/** Says anew who is asking, and refuses them unless the route is theirs to use. */
async function admit(request: FastifyRequest, { db, auth }: Pick<Services, 'db' | 'auth'>): Promise<void> {
  const { config } = request.routeOptions;
  const actor = new Actor(await auth.authenticate(readCredentials(request), request.ip));
  request.actor = actor;
  request.user = actor.user;
  assertSameUser(request);
  if (config.siteAdmin && !actor.user.admin) throw problem('forbidden.site_admin');
  const { project } = request.params as { project?: string };
  if (project === undefined) return;
  request.access = await requireAccess(db, actor.user, project, config.role ?? 'viewer');
  actor.reliesOn(request.access);
}

/**
 * Closes every route, sockets included, unless it says otherwise. It asks before the body is read, again once that has
 * arrived, and then in each transaction of the handler.
 */
export function registerGuard(app: App, services: Services): void {
  app.decorateRequest('user');
  app.decorateRequest('access');
  app.decorateRequest('actor');
  app.addHook('onRequest', async (request: FastifyRequest) => {
    if (request.is404) return;
    // Browsers attach cookies and Basic credentials by themselves, whichever page asks.
    const acts = !['GET', 'HEAD'].includes(request.method) || request.headers.upgrade !== undefined;
    if (acts && readCredentials(request)?.road !== 'bearer') assertSameOrigin(request);
    if (!request.routeOptions.config.public) await admit(request, services);
  });
  app.addHook('preValidation', async (request: FastifyRequest) => {
    if (request.actor && !['GET', 'HEAD'].includes(request.method)) await admit(request, services);
  });
  app.addHook('onRoute', (route) => {
    // A socket's room outlives the request that opened it, and guards each message for its sender.
    if (route.websocket) return;
    const { handler } = route;
    route.handler = function guarded(request, reply): unknown {
      const handle = (): unknown => handler.call(this, request, reply);
      return request.actor ? guardedBy(request.actor, handle) : unguarded(handle);
    };
  });
}

/** For a handler that has waited, and is about to answer without a transaction. */
export async function confirmRights(db: Db): Promise<void> {
  await currentGuard()?.judge(db, { hold: false });
}

/** A request to a route with a `:layer`. */
export interface LayerRequest {
  readonly access: Access;
  readonly params: { readonly layer: string };
}
