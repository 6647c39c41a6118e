import { type Access, hasRole, type Role } from '@metes/model';
import { CompiledQuery } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { currentGuard, type Executor, type Guard } from '../db/guarded-driver.ts';
import type { User } from './users.ts';

/** A user, and the token or password by which they showed it. */
export interface Identity {
  readonly user: User;
  readonly proof: { readonly tokenHash: Buffer } | { readonly passwordHash: string };
}

interface Standing {
  /** This transaction has judged and locked already. */
  readonly held: boolean | null;
  /** Null if the account is disabled, or its password is another. */
  readonly admin: boolean | null;
  readonly token: boolean | null;
  readonly roles: Readonly<Record<string, Role>> | null;
}

/** The setting lasts exactly as long as the locks do, also through a savepoint. */
function standingQuery(hold: boolean): string {
  const lock = hold ? 'for share' : '';
  return `select current_setting('metes.rights_held', true) = 'on' as held,
    (select admin from metes.users
      where id = $1 and not disabled and password_hash = coalesce($2, password_hash) ${lock}) as admin,
    (select true from metes.tokens
      where hash = $3 and (expires_at is null or expires_at > clock_timestamp()) ${lock}) as token,
    (select json_object_agg(project_id, role) from (
      select project_id, role from metes.members where user_id = $1 and project_id = any($4) ${lock}) own) as roles
    ${hold ? ", set_config('metes.rights_held', 'on', true)" : ''}`;
}

/**
 * Who is behind a request, and the rights that it has gone by so far. As the guard of its transactions, it lets none
 * of them land once one of those rights is gone. So it need not know what each route asked of them.
 */
export class Actor implements Guard {
  readonly user: User;
  readonly #proof: Identity['proof'];
  /** By project. */
  readonly #roles = new Map<string, Role>();

  constructor({ user, proof }: Identity) {
    this.user = user;
    this.#proof = proof;
  }

  reliesOn({ project, username, role }: Access): void {
    const known = this.#roles.get(project);
    if (username === this.user.username && !(known && hasRole(known, role))) this.#roles.set(project, role);
  }

  async judge(on: Executor, { hold }: { readonly hold: boolean }): Promise<void> {
    const passwordHash = 'passwordHash' in this.#proof ? this.#proof.passwordHash : null;
    const tokenHash = 'tokenHash' in this.#proof ? this.#proof.tokenHash : null;
    const parameters = [this.user.id, passwordHash, tokenHash, [...this.#roles.keys()]];
    const { rows } = await on.executeQuery<Standing>(CompiledQuery.raw(standingQuery(hold), parameters));
    const { held, admin, token, roles } = rows[0];
    if (held) return;
    if (admin === null || (tokenHash && !token)) throw problem('unauthenticated.meanwhile');
    if (admin) return;
    const present = new Map(Object.entries(roles ?? {}));
    for (const [project, used] of this.#roles) {
      const role = present.get(project);
      if (!role) throw problem('not_found.project', { project });
      if (!hasRole(role, used)) throw problem('forbidden.meanwhile');
    }
    if (this.user.admin) throw problem('forbidden.meanwhile');
  }
}

export function currentActor(): Actor | undefined {
  const guard = currentGuard();
  return guard instanceof Actor ? guard : undefined;
}

/**
 * Judges now what would be judged at the end of the transaction. Call it before changing rights, as they may be the
 * caller's own: whoever signs out or leaves a project would otherwise be refused for having done so.
 */
export async function holdRights(tx: Tx): Promise<void> {
  await currentGuard()?.judge(tx, { hold: true });
}
