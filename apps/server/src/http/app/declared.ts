import { ROUTES, type Route } from '@metes/api/routes';
import type { HTTPMethods } from 'fastify';

/** The method, path and schemas of a route, as `app.route` takes them. */
export function declared<R extends Route>(route: R): { method: HTTPMethods; url: string; schema: (typeof ROUTES)[R] } {
  const [method, url] = route.split(' ');
  return { method, url, schema: ROUTES[route] };
}
