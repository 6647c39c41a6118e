import type { Access, Role } from '@metes/model';
import type { FastifyRequest } from 'fastify';
import { readCredentials } from '../../access/credentials.ts';
import { requireAccess } from '../../access/roles.ts';
import type { User } from '../../access/users.ts';
import { problem } from '../../base/problem.ts';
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
  }
}

/** Closes every route, sockets included, unless it says otherwise, and does so before its body is read. */
export function registerGuard(app: App, { db, auth }: Services): void {
  app.decorateRequest('user');
  app.decorateRequest('access');
  app.addHook('onRequest', async (request: FastifyRequest) => {
    if (request.is404) return;
    const { config } = request.routeOptions;
    const credentials = readCredentials(request);
    // Browsers attach cookies and Basic credentials by themselves, whichever page asks.
    const acts = !['GET', 'HEAD'].includes(request.method) || request.headers.upgrade !== undefined;
    if (acts && credentials?.road !== 'bearer') assertSameOrigin(request);
    if (config.public) return;

    request.user = await auth.authenticate(credentials, request.ip);
    if (config.siteAdmin && !request.user.admin) throw problem('forbidden.site_admin');
    const { project } = request.params as { project?: string };
    if (project !== undefined) request.access = await requireAccess(db, request.user, project, config.role ?? 'viewer');
  });
}

/** A request to a route with a `:layer`. */
export interface LayerRequest {
  readonly access: Access;
  readonly params: { readonly layer: string };
}
