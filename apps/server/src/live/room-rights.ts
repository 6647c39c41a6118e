import { CLOSE_FORBIDDEN, CLOSE_SIGNED_OUT } from '@metes/api/live-limits';
import type { Writer } from '@metes/buffer';
import type { Access, Layer } from '@metes/model';
import { Actor } from '../access/actor.ts';
import { findAccesses, serverAccess } from '../access/roles.ts';
import { Problem } from '../base/problem.ts';
import { loadLayers } from '../store/stored-layer.ts';
import type { Link } from './link.ts';
import type { RoomServices } from './room-services.ts';

interface Admitted {
  readonly access: Access;
  /** Guards what the socket's messages write, as a change of rights takes a moment to be announced. */
  readonly actor: Actor;
}

/** What each socket of a project may do. It is forgotten the moment that a change is announced, and read on next use. */
export class RoomRights {
  readonly #services: RoomServices;
  readonly #project: string;
  readonly #roles = new WeakMap<Link, Promise<Admitted | null>>();
  #layers: Promise<readonly Layer[]> | undefined;

  constructor(services: RoomServices, project: string) {
    this.#services = services;
    this.#project = project;
  }

  forgetLayers(): void {
    this.#layers = undefined;
  }

  forgetRole(link: Link): void {
    this.#roles.delete(link);
  }

  /** Null if the user is signed out or no member any more, and then the socket has been closed. */
  async of(link: Link): Promise<(Writer & Admitted) | null> {
    this.#layers ??= loadLayers(this.#services.db, serverAccess(this.#project)).catch((error) => {
      this.forgetLayers();
      throw error;
    });
    if (!this.#roles.has(link)) this.#roles.set(link, this.#readRole(link));
    const [admitted, layers] = await Promise.all([this.#roles.get(link), this.#layers]);
    return admitted ? { ...admitted, layers } : null;
  }

  async #readRole(link: Link): Promise<Admitted | null> {
    const { auth, db } = this.#services;
    try {
      const actor = new Actor(await auth.authenticate(link.caller.credentials, link.caller.address));
      const [access] = await findAccesses(db, actor.user, this.#project);
      if (access) {
        actor.reliesOn(access);
        return { access, actor };
      }
      link.close(CLOSE_FORBIDDEN, 'You are no longer a member of this project.');
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      link.close(CLOSE_SIGNED_OUT, 'You are signed out.');
    }
    return null;
  }
}
