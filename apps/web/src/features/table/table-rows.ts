import type { TablePage, TableQuery } from '@metes/api/query';
import type { Feature, FeatureId } from '@metes/model';
import { signal } from '@preact/signals';
import type { LayerAddress } from '../../client/features.ts';
import { api } from '../../client/http.ts';
import { messageOf } from '../../ui/use-async.ts';

export type Row = Pick<Feature, 'id' | 'properties'>;

const PAGE_SIZE = 100;
const MOST_PAGES = 40;
const MOST_PER_REQUEST = 10_000;

/** The stored rows of one query, fetched page by page as they scroll into view. Reads are reactive. */
export class TableRows {
  readonly count = signal<number | null>(null);
  readonly problem = signal<string | null>(null);
  readonly #address: LayerAddress;
  readonly #pages = signal<ReadonlyMap<number, { readonly rows: readonly Row[]; readonly round: number }>>(new Map());
  #query: TableQuery = {};
  #round = 0;
  #countedIn = -1;
  #wanted: readonly number[] = [];
  #fetching = false;

  constructor(address: LayerAddress) {
    this.#address = address;
  }

  /** The old rows stay until the new ones arrive, so the table does not blink. */
  ask(query: TableQuery): void {
    this.#query = query;
    this.#round++;
    void this.#fetch();
  }

  show(first: number, last: number): void {
    const from = Math.floor(Math.max(0, first) / PAGE_SIZE);
    const to = Math.floor(Math.max(0, last) / PAGE_SIZE);
    this.#wanted = Array.from({ length: to - from + 1 }, (_, at) => from + at);
    void this.#fetch();
  }

  at(index: number): Row | undefined {
    return this.#pages.value.get(Math.floor(index / PAGE_SIZE))?.rows[index % PAGE_SIZE];
  }

  /** Where a row is among those that are held; -1 if it is not. */
  indexOf(id: FeatureId): number {
    for (const [page, { rows }] of [...this.#pages.value].reverse()) {
      const at = rows.findIndex((row) => row.id === id);
      if (at >= 0) return page * PAGE_SIZE + at;
    }
    return -1;
  }

  /** Like `indexOf`, but asks the server, as far as the first `most` rows. */
  async find(id: FeatureId, most: number): Promise<number> {
    for (let first = 0; first < Math.min(most, this.count.peek() ?? 0); first += MOST_PER_REQUEST) {
      const at = (await this.range(first, first + MOST_PER_REQUEST - 1)).findIndex((row) => row.id === id);
      if (at >= 0) return first + at;
    }
    return -1;
  }

  async range(first: number, last: number): Promise<Row[]> {
    const rows: Row[] = [];
    for (let offset = Math.max(0, first); offset <= last; offset += MOST_PER_REQUEST) {
      const limit = Math.min(MOST_PER_REQUEST, last - offset + 1);
      rows.push(...(await this.#read({ ...this.#query, offset, limit, count: false })).features);
    }
    return rows;
  }

  /** The server ends a page of large values early, and the rest is then asked for. */
  async #read(query: TableQuery & { offset: number; limit: number }): Promise<TablePage> {
    const { count, features, nextOffset } = await api('POST /api/projects/:project/layers/:layer/features/query', {
      ...this.#address,
      body: query,
    });
    if (nextOffset === undefined) return { count, features };
    const rest = await this.#read({ ...query, offset: nextOffset, limit: query.limit - features.length, count: false });
    return { count, features: [...features, ...rest.features] };
  }

  /** One request at a time, always for what is in view by then, so dragging the scroll bar piles nothing up. */
  async #fetch(): Promise<void> {
    const round = this.#round;
    const page = this.#wanted.find((each) => this.#pages.peek().get(each)?.round !== round);
    if (this.#fetching || page === undefined || round === 0) return;
    this.#fetching = true;
    const body = { ...this.#query, offset: page * PAGE_SIZE, limit: PAGE_SIZE, count: this.#countedIn !== round };
    try {
      const { count, features } = await this.#read(body);
      const others = [...this.#pages.peek()].filter(
        ([key, kept]) => key !== page && (kept.round === round || this.#wanted.includes(key)),
      );
      this.#pages.value = new Map([...others.slice(-MOST_PAGES), [page, { rows: features, round }]]);
      this.count.value = count ?? this.count.peek();
      this.#countedIn = round;
      this.problem.value = null;
    } catch (error) {
      this.problem.value = messageOf(error);
      if (round === this.#round) return;
    } finally {
      this.#fetching = false;
    }
    await this.#fetch();
  }
}
