import type { Outbox, Unsent } from '@metes/buffer';
import { signal } from '@preact/signals';
import { type IDBPDatabase, openDB } from 'idb';

const STORE = 'outbox';

/** A stored format: pages of later releases must still read it. */
interface Row {
  readonly id: string;
  readonly scope: string;
  readonly order: number;
  readonly unsent: Unsent;
}

/** The entries that the server has not acknowledged, kept in IndexedDB for one user and project. */
export class BrowserOutbox implements Outbox {
  /** False once the browser has refused to store something. */
  readonly durable = signal(true);
  readonly #scope: string;
  readonly #orders = new Map<string, number>();
  #database: IDBPDatabase | undefined;
  #lastOrder = 0;

  constructor(project: string, user: string) {
    this.#scope = JSON.stringify([project, user]);
  }

  /** What earlier pages left, oldest first. Two tabs may both send an entry; the server takes it once. */
  async open(): Promise<Unsent[]> {
    try {
      this.#database = await openDB('metes', 1, {
        upgrade: (database) => void database.createObjectStore(STORE, { keyPath: 'id' }).createIndex('scope', 'scope'),
      });
      const rows: Row[] = await this.#database.getAllFromIndex(STORE, 'scope', this.#scope);
      rows.sort((a, b) => a.order - b.order);
      for (const { id, order } of rows) this.#orders.set(id, order);
      this.#lastOrder = rows.at(-1)?.order ?? 0;
      return rows.map(({ unsent }) => unsent);
    } catch {
      this.durable.value = false;
      return [];
    }
  }

  put(unsent: Unsent): void {
    const { id } = unsent.entry;
    this.#lastOrder = Math.max(this.#lastOrder + 1, Date.now());
    const row: Row = { id, scope: this.#scope, order: this.#orders.get(id) ?? this.#lastOrder, unsent };
    this.#orders.set(id, row.order);
    void this.#write((database) => database.put(STORE, row));
  }

  delete(entry: string): void {
    this.#orders.delete(entry);
    void this.#write((database) => database.delete(STORE, entry));
  }

  async #write(work: (database: IDBPDatabase) => Promise<unknown>): Promise<void> {
    try {
      if (this.#database) await work(this.#database);
    } catch {
      this.durable.value = false;
    }
  }
}
