import type { FastifyRequest } from 'fastify';

/** Browsers send a host's cookies to all its ports, so this one may be another installation's. */
export const COOKIE_NAME = 'metes_token';

/** The cookie that no other installation on this host writes. */
export function ownCookieName({ port, protocol }: Pick<FastifyRequest, 'port' | 'protocol'>): string {
  return `${COOKIE_NAME}_${port || protocol}`;
}

export type Credentials =
  | { readonly road: 'bearer' | 'cookie'; readonly secret: string }
  /** The secret is a password or a token. */
  | { readonly road: 'basic'; readonly username: string; readonly secret: string };

export function readCredentials(request: FastifyRequest): Credentials | undefined {
  const { headers, cookies } = request;
  const [scheme, value = ''] = headers.authorization?.split(/ +/) ?? [''];
  if (scheme.toLowerCase() === 'bearer') return { road: 'bearer', secret: value };
  if (scheme.toLowerCase() === 'basic') {
    const [username, ...rest] = Buffer.from(value, 'base64').toString().split(':');
    return { road: 'basic', username, secret: rest.join(':') };
  }
  const secret = cookies[ownCookieName(request)] || cookies[COOKIE_NAME];
  return secret ? { road: 'cookie', secret } : undefined;
}
