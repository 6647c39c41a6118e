import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** Stored with each hash, so that it can be raised later. */
const COST = [2 ** 15, 8, 3];

function derive(password: string, salt: Buffer, [N, r, p]: number[]): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Keyboards differ in how they spell an accented letter.
    scrypt(password.normalize('NFKC'), salt, 32, { N, r, p, maxmem: 256 * N * r }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.join(','), salt.toString('base64'), key.toString('base64')].join('$');
}

/** Takes as long without a hash as with one, so that the time does not tell whether a user exists. */
export async function verifyPassword(password: string, hash: string | undefined): Promise<boolean> {
  if (!hash?.startsWith('scrypt$')) return hashPassword(password).then(() => false);
  const [, cost, salt, key] = hash.split('$');
  const derived = await derive(password, Buffer.from(salt, 'base64'), cost.split(',').map(Number));
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}

export function randomPassword(): string {
  return randomBytes(12).toString('base64url');
}
