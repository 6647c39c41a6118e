import { hearOwnEventsEarly } from '../db/events.ts';
import { CLOSE_GOING_AWAY, type Link } from './link.ts';
import { Room } from './room.ts';
import type { RoomServices } from './room-services.ts';

/** A room for each project that has a socket open in this process. */
export class Rooms {
  readonly #services: RoomServices;
  readonly #rooms = new Map<string, Room>();
  readonly #closing = new Set<Promise<void>>();
  #closed = false;

  constructor(services: RoomServices) {
    this.#services = services;
    hearOwnEventsEarly(services.db, (event) => {
      for (const room of this.#rooms.values()) room.forgetRights(event);
    });
    services.events.subscribe(async (event) => {
      const rooms = [...this.#rooms.values()];
      // A new project may take the id at once, and must not inherit the room.
      if (event.type === 'deleted') this.#rooms.delete(event.project);
      await Promise.all(rooms.map((room) => room.hear(event)));
    });
  }

  get socketCount(): number {
    return [...this.#rooms.values()].reduce((sum, { size }) => sum + size, 0);
  }

  join(project: string, link: Link): void {
    if (this.#closed) {
      link.close(CLOSE_GOING_AWAY, 'The server is stopping.');
      return;
    }
    const room = this.#rooms.get(project) ?? new Room(this.#services, project);
    this.#rooms.set(project, room);
    room.join(link, () => this.#shut(project, room));
  }

  /** Tells this process's sockets what was just stored in a session. Should that fail, they hear of it a moment later. */
  async catchUp(project: string, owner: string): Promise<void> {
    await this.#rooms.get(project)?.catchUp(owner).catch(this.#services.logError);
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const [project, room] of this.#rooms) this.#shut(project, room);
    await Promise.all(this.#closing);
  }

  #shut(project: string, room: Room): void {
    if (this.#rooms.get(project) === room) this.#rooms.delete(project);
    const closing = room.close().finally(() => this.#closing.delete(closing));
    this.#closing.add(closing);
  }
}
