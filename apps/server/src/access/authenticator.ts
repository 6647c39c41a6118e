import { createHmac, randomBytes } from 'node:crypto';
import { problem } from '../base/problem.ts';
import type { Db } from '../db/database.ts';
import type { Identity } from './actor.ts';
import type { Credentials } from './credentials.ts';
import { FailureCounter } from './failure-counter.ts';
import { verifyPassword } from './passwords.ts';
import { findUserByToken, hashToken, TOKEN_PREFIX } from './tokens.ts';
import { findAccount } from './users.ts';

const REMEMBER_MS = 10 * 60 * 1000;
/** A whole office may share an address. */
const USERS_PER_ADDRESS = 20;

/** Every road in passes here, so they all share one count of failures. */
export class Authenticator {
  readonly #db: Db;
  readonly #byAccount: FailureCounter;
  readonly #byAddress: FailureCounter;
  readonly #badTokens: FailureCounter;
  /** Right passwords, and checks under way. Basic sends the password every time, and scrypt is slow on purpose. */
  readonly #checks = new Map<string, Promise<boolean>>();
  readonly #checkKey = randomBytes(32);

  constructor(db: Db, maxFailures: number) {
    this.#db = db;
    this.#byAccount = new FailureCounter(maxFailures);
    this.#byAddress = new FailureCounter(maxFailures * USERS_PER_ADDRESS);
    this.#badTokens = new FailureCounter(maxFailures * USERS_PER_ADDRESS);
  }

  async authenticate(credentials: Credentials | undefined, address: string): Promise<Identity> {
    if (!credentials) throw problem('unauthenticated.anonymous');
    const { secret } = credentials;
    const user = secret.startsWith(TOKEN_PREFIX) ? await findUserByToken(this.#db, secret) : undefined;
    const byToken = user && { user, proof: { tokenHash: hashToken(secret) } };
    if (credentials.road === 'basic') {
      const isOwnToken = user?.username.toLowerCase() === credentials.username.normalize().toLowerCase();
      return byToken && isOwnToken ? byToken : this.signIn(credentials.username, secret, address);
    }
    // A token cannot be guessed, so a right one works however many wrong ones came from its address.
    if (byToken) return byToken;
    this.#badTokens.assertAllowed(address);
    this.#badTokens.add(address);
    throw problem('unauthenticated.token');
  }

  async signIn(username: string, password: string, address: string): Promise<Identity> {
    const account = await findAccount(this.#db, username);
    const name = (account?.user.username ?? username.normalize()).toLowerCase();
    const attempt = `${address} ${name}`;
    this.#byAddress.assertAllowed(address);
    this.#byAccount.assertAllowed(attempt);

    // With the stored hash in the key, a changed password is forgotten at once.
    const key = createHmac('sha256', this.#checkKey)
      .update(JSON.stringify([name, account?.passwordHash, password]))
      .digest('base64');
    const check = this.#checks.get(key) ?? this.#check(key, attempt, password, account?.passwordHash);
    this.#checks.set(key, check);
    if ((await check) && account) {
      if (!account.disabled) return { user: account.user, proof: { passwordHash: account.passwordHash } };
      throw problem('account_disabled.sign_in');
    }
    this.#byAddress.add(address);
    throw problem('wrong_credentials.sign_in');
  }

  async #check(key: string, attempt: string, password: string, hash: string | undefined): Promise<boolean> {
    // Counted in advance, or guesses sent together would all get in under the limit.
    this.#byAccount.add(attempt);
    const isRight = await verifyPassword(password, hash);
    if (isRight) {
      this.#byAccount.forgive(attempt);
      setTimeout(() => this.#checks.delete(key), REMEMBER_MS).unref();
    } else this.#checks.delete(key);
    return isRight;
  }
}
