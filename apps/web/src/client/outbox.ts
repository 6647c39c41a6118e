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

/** What one tab has done to the outbox. */
export interface OutboxNews {
  readonly put: Unsent[];
  readonly deleted: string[];
}

/** The entries that the server has not acknowledged, kept in IndexedDB for one user and project, and shared by all tabs. */
export class BrowserOutbox implements Outbox {
  /** False once the browser has refused to store something. */
  readonly durable = signal(true);
  readonly #scope: string;
  readonly #orders = new Map<string, number>();
  #database: IDBPDatabase | undefined;
  readonly #channel: BroadcastChannel;
  #lastOrder = 0;
  #untold: { put: Row[]; deleted: string[] } | undefined;
  /** What other tabs did before anyone listened. */
  #early: OutboxNews[] = [];
  #listener: ((news: OutboxNews) => void) | undefined;

  constructor(project: string, user: string) {
    this.#scope = JSON.stringify([project, user]);
    this.#channel = new BroadcastChannel(`metes-outbox ${this.#scope}`);
    this.#channel.onmessage = ({ data }): void => this.#hear(data);
  }

  /** The listener hears what other tabs do to the outbox. Returns a function that ends the sharing. */
  share(listener: (news: OutboxNews) => void): () => void {
    this.#listener = listener;
    for (const news of this.#early.splice(0)) listener(news);
    return () => {
      this.#tell();
      this.#channel.close();
      this.#listener = undefined;
    };
  }

  /** What earlier pages left, oldest first. */
  async open(): Promise<Unsent[]> {
    try {
      this.#database = await openDB('metes', 1, {
        upgrade: (database) => void database.createObjectStore(STORE, { keyPath: 'id' }).createIndex('scope', 'scope'),
      });
      const rows: Row[] = await this.#database.getAllFromIndex(STORE, 'scope', this.#scope);
      rows.sort((a, b) => a.order - b.order);
      for (const { id, order } of rows) this.#orders.set(id, order);
      this.#lastOrder = Math.max(this.#lastOrder, rows.at(-1)?.order ?? 0);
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
    this.#news().put.push(row);
    void this.#write((database) => database.put(STORE, row));
  }

  delete(entry: string): void {
    this.#orders.delete(entry);
    this.#news().deleted.push(entry);
    void this.#write((database) => database.delete(STORE, entry));
  }

  /** What changes together is told together, so that no tab sends half of a group. */
  #news(): { put: Row[]; deleted: string[] } {
    if (!this.#untold) queueMicrotask(() => this.#tell());
    this.#untold ??= { put: [], deleted: [] };
    return this.#untold;
  }

  #tell(): void {
    if (this.#untold && this.#listener) this.#channel.postMessage(this.#untold);
    this.#untold = undefined;
  }

  #hear({ put, deleted }: { put: Row[]; deleted: string[] }): void {
    for (const { id, order } of put) {
      this.#orders.set(id, order);
      this.#lastOrder = Math.max(this.#lastOrder, order);
    }
    for (const id of deleted) this.#orders.delete(id);
    const news = { put: put.map(({ unsent }) => unsent), deleted };
    if (this.#listener) this.#listener(news);
    else this.#early.push(news);
  }

  async #write(work: (database: IDBPDatabase) => Promise<unknown>): Promise<void> {
    try {
      if (this.#database) await work(this.#database);
    } catch {
      this.durable.value = false;
    }
  }
}
