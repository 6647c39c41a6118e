import { Duplex } from 'node:stream';
import type { Worker } from 'node:worker_threads';
import { startWorker } from '../base/start-worker.ts';

export interface WorkerSettings {
  readonly folder: string;
  /** Shared memory in which the worker counts its calls to fsync. */
  readonly syncCounter?: Int32Array;
}

export type WorkerReply = 'opened' | Uint8Array;

/**
 * Carries PostgreSQL's wire protocol to PGlite in a worker thread, so that one client library, with one way to parse
 * values and errors, serves both databases. The engine lives exactly as long as the socket: to reconnect is to reopen.
 */
export class EmbeddedSocket extends Duplex {
  /** Settles once the thread is gone and the folder may be opened again. */
  readonly stopped: Promise<void>;
  readonly #settings: WorkerSettings;
  readonly #statementTimeoutMs: number;
  readonly #previous: Promise<void> | undefined;
  #worker?: Worker;
  #markStopped = (): void => {};
  #answered?: () => void;
  #watchdog?: NodeJS.Timeout;

  constructor(settings: WorkerSettings, statementTimeoutMs: number, previous?: EmbeddedSocket) {
    super();
    this.#settings = settings;
    this.#statementTimeoutMs = statementTimeoutMs;
    this.#previous = previous?.stopped;
    this.stopped = new Promise((resolve) => {
      this.#markStopped = resolve;
    });
  }

  async connect(): Promise<void> {
    await this.#previous;
    if (this.destroyed) return this.#markStopped();
    this.#worker = startWorker(new URL('./embedded.worker.ts', import.meta.url), this.#settings)
      .on('message', (reply: WorkerReply) => this.#receive(reply))
      .on('error', (error: Error) => this.destroy(new Error(`The embedded database failed: ${error.message}`)))
      .on('exit', (code) => {
        this.destroy(code === 0 ? undefined : new Error('The embedded database stopped in mid-statement.'));
        this.#markStopped();
      });
  }

  setNoDelay(): void {}
  ref(): void {}
  unref(): void {}

  #receive(reply: WorkerReply): void {
    if (reply === 'opened') return void this.emit('connect');
    clearTimeout(this.#watchdog);
    const answered = this.#answered;
    answered?.();
    if (reply.length > 0) this.push(reply);
  }

  override _read(): void {}

  override _writev(chunks: { chunk: Buffer }[], done: () => void): void {
    this.#answered = done;
    // PGlite ignores statement_timeout.
    this.#watchdog = setTimeout(
      () => this.destroy(new Error('The embedded database took too long over one statement.')),
      this.#statementTimeoutMs,
    );
    this.#worker?.postMessage(Buffer.concat(chunks.map(({ chunk }) => chunk)));
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.#watchdog);
    void this.#worker?.terminate();
    done(error);
  }
}
