import type { FastifyRequest } from 'fastify';

export const COOKIE_NAME = 'metes_token';

export type Credentials =
  | { readonly road: 'bearer' | 'cookie'; readonly secret: string }
  /** The secret is a password or a token. */
  | { readonly road: 'basic'; readonly username: string; readonly secret: string };

export function readCredentials({ headers, cookies }: FastifyRequest): Credentials | undefined {
  const [scheme, value = ''] = headers.authorization?.split(/ +/) ?? [''];
  if (scheme.toLowerCase() === 'bearer') return { road: 'bearer', secret: value };
  if (scheme.toLowerCase() === 'basic') {
    const [username, ...rest] = Buffer.from(value, 'base64').toString().split(':');
    return { road: 'basic', username, secret: rest.join(':') };
  }
  const secret = cookies[COOKIE_NAME];
  return secret ? { road: 'cookie', secret } : undefined;
}
