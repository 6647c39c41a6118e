/*
 * Every statement passes here, so this is where a request's rights are judged without any route having to ask:
 *
 *   a transaction that may write  as its last step, locking what the verdict rests on until it has committed
 *   a write outside a transaction is given one
 *   a read-only transaction       as its first step, so the verdict and the rows are of one state
 *
 * Judging last means that taking someone's rights away never waits for their import, and that the import never lands.
 */
import { AsyncLocalStorage } from 'node:async_hooks';
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Driver,
  PostgresDialect,
  type QueryResult,
  type TransactionSettings,
} from 'kysely';

/** A connection, a transaction or the database. */
export interface Executor {
  executeQuery<Row>(query: CompiledQuery<Row>): Promise<QueryResult<Row>>;
}

export interface Guard {
  /** Throws unless the work may go on. With `hold`, the verdict stays true until the transaction ends. */
  judge(on: Executor, options: { readonly hold: boolean }): Promise<void>;
}

const guards = new AsyncLocalStorage<Guard | undefined>();

/** `guard` judges every transaction that `work` starts, however much later. */
export function guardedBy<T>(guard: Guard, work: () => T): T {
  return guards.run(guard, work);
}

/** For what the server does in its own name in the course of a request, such as cleaning up after a refusal. */
export function unguarded<T>(work: () => T): T {
  return guards.run(undefined, work);
}

export function currentGuard(): Guard | undefined {
  return guards.getStore();
}

/** In doubt it is a write, which only costs time. */
function mayWrite(statement: string): boolean {
  const words = statement.replace(/'[^']*'|"[^"]*"/g, '');
  return !/^\s*(select|with)\b/i.test(words) || /\b(insert|update|delete|merge)\b/i.test(words);
}

class GuardedConnection implements DatabaseConnection {
  readonly #driver: Driver;
  readonly #inner: DatabaseConnection;
  readonly #guard: Guard | undefined;
  #transaction: 'none' | 'reading' | 'writing' = 'none';

  constructor(driver: Driver, inner: DatabaseConnection, guard: Guard | undefined) {
    this.#driver = driver;
    this.#inner = inner;
    this.#guard = guard;
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    if (!this.#guard || this.#transaction !== 'none' || !mayWrite(query.sql)) return this.#inner.executeQuery(query);
    await this.begin({});
    return this.#orRollBack(async () => {
      const result = await this.#inner.executeQuery<Row>(query);
      await this.commit();
      return result;
    });
  }

  streamQuery(): never {
    throw new Error('Read in pages, or declare a cursor.');
  }

  async begin(settings: TransactionSettings): Promise<void> {
    await this.#driver.beginTransaction(this.#inner, settings);
    this.#transaction = settings.accessMode === 'read only' ? 'reading' : 'writing';
    if (this.#transaction === 'writing') return;
    await this.#orRollBack(async () => this.#guard?.judge(this.#inner, { hold: false }));
  }

  async commit(): Promise<void> {
    if (this.#transaction === 'writing') await this.#guard?.judge(this.#inner, { hold: true });
    await this.#driver.commitTransaction(this.#inner);
    this.#transaction = 'none';
  }

  async rollBack(): Promise<void> {
    if (this.#transaction === 'none') return;
    this.#transaction = 'none';
    await this.#driver.rollbackTransaction(this.#inner);
  }

  release(): Promise<void> {
    return this.#driver.releaseConnection(this.#inner);
  }

  async #orRollBack<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      // If that fails too, the connection is discarded, and the first error is the one that says why.
      await this.rollBack().catch(() => {});
      throw error;
    }
  }
}

export class GuardedDialect extends PostgresDialect {
  override createDriver(): Driver {
    const driver = super.createDriver();
    return {
      init: () => driver.init(),
      acquireConnection: async () => new GuardedConnection(driver, await driver.acquireConnection(), currentGuard()),
      beginTransaction: (connection: GuardedConnection, settings) => connection.begin(settings),
      commitTransaction: (connection: GuardedConnection) => connection.commit(),
      rollbackTransaction: (connection: GuardedConnection) => connection.rollBack(),
      releaseConnection: (connection: GuardedConnection) => connection.release(),
      destroy: () => driver.destroy(),
    };
  }
}
