import type { FastifyRequest } from 'fastify';
import { problem } from '../../base/problem.ts';

/** Browsers send one of these headers with every write and every socket, so a request with neither is from no page. */
function isSameOrigin({ headers, host }: Pick<FastifyRequest, 'headers' | 'host'>): boolean {
  const { origin, 'sec-fetch-site': site } = headers;
  if (site !== undefined && site !== 'same-origin' && site !== 'none') return false;
  if (origin === undefined) return true;
  if (!URL.canParse(origin)) return false;
  // Taking the origin's scheme lets a default port compare equal whether or not it is spelled out.
  const own = `${new URL(origin).protocol}//${host}`;
  return URL.canParse(own) && new URL(own).origin === origin;
}

export function assertSameOrigin(request: FastifyRequest): void {
  if (isSameOrigin(request)) return;
  throw problem('cross_origin', { host: request.host });
}
