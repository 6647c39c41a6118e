import type { CommitSummary, TouchedLayer } from '@metes/api/commits';
import { serverAccess } from '../access/roles.ts';
import type { Db } from '../db/database.ts';
import type { Events } from '../db/events.ts';
import { listCommits, readHead, summarize } from './log.ts';
import { readTouched } from './touched.ts';

const PAGE_SIZE = 200;
const RETRY_MS = 1000;

interface FeedCommit extends CommitSummary {
  readonly layers: readonly TouchedLayer[];
}

type FeedListener = (commit: FeedCommit) => void;

export interface Following {
  /** The listener hears every commit after this one. */
  readonly head: number;
  stop(): void;
}

interface Reader {
  head: number;
  /** Each listener with the head at which it joined. */
  readonly listeners: Map<FeedListener, number>;
  /** Settles when the reads asked for so far are over. */
  reading: Promise<void>;
  /** A read that has not begun. */
  waiting?: Promise<void>;
}

/** Tells listeners of each commit once, in order. One reader per project serves them all; an event only wakes it. */
export class Feed {
  readonly #readers = new Map<string, Reader>();
  readonly #db: Db;
  readonly #onError: (error: unknown) => void;

  constructor(db: Db, events: Events, onError: (error: unknown) => void) {
    this.#db = db;
    this.#onError = onError;
    events.subscribe((event) => {
      if (event.type === 'commit') this.#wake(event.project);
      if (event.type === 'resync') for (const project of this.#readers.keys()) this.#wake(project);
      // A new project may take the id, and count from 0 again.
      if (event.type === 'deleted') this.#readers.delete(event.project);
    });
  }

  /** The listener is not called before the promise has resolved. */
  async follow(project: string, listener: FeedListener): Promise<Following> {
    const stored = await readHead(this.#db, project);
    const reader: Reader = this.#readers.get(project) ?? {
      head: stored,
      listeners: new Map(),
      reading: Promise.resolve(),
    };
    const head = Math.max(stored, reader.head);
    this.#readers.set(project, reader);
    reader.listeners.set(listener, head);
    // A commit may have been announced since the head was read, with nobody to hear it.
    if (reader.listeners.size === 1) this.#wake(project);
    const stop = (): void => {
      reader.listeners.delete(listener);
      if (reader.listeners.size === 0 && this.#readers.get(project) === reader) this.#readers.delete(project);
    };
    return { head, stop };
  }

  /** Resolves once the listeners have heard of every commit that was complete when it was called. */
  flush(project: string): Promise<void> {
    const reader = this.#readers.get(project);
    if (!reader) return Promise.resolve();
    // All who ask while a read is under way share the one that follows it.
    reader.waiting ??= reader.reading.then(() => {
      reader.waiting = undefined;
      return this.#catchUp(project, reader);
    });
    reader.reading = reader.waiting.catch(() => {});
    return reader.waiting;
  }

  followedProjects(): string[] {
    return [...this.#readers.keys()];
  }

  close(): void {
    this.#readers.clear();
  }

  #wake(project: string): void {
    this.flush(project).catch((error) => {
      if (!this.#readers.has(project)) return;
      this.#onError(error);
      setTimeout(() => this.#wake(project), RETRY_MS).unref();
    });
  }

  async #catchUp(project: string, reader: Reader): Promise<void> {
    while (this.#readers.get(project) === reader) {
      const commits = await listCommits(this.#db, project, { after: reader.head, limit: PAGE_SIZE });
      const touched = commits.length > 0 ? await readTouched(this.#db, serverAccess(project), commits) : [];
      for (const [at, commit] of commits.entries()) this.#tell(reader, { ...summarize(commit), layers: touched[at] });
      if (commits.length < PAGE_SIZE) return;
    }
  }

  #tell(reader: Reader, commit: FeedCommit): void {
    reader.head = commit.commit;
    for (const [listener, joinedAt] of reader.listeners) {
      try {
        if (commit.commit > joinedAt) listener(commit);
      } catch (error) {
        this.#onError(error);
      }
    }
  }
}
