import { type Call, send } from './send.ts';
import type { Box, Commit, CommitResult, Edit, Feature, FeatureId, Finding, Geometries, Layer } from './types.ts';

export { MetesError } from './metes-error.ts';
export type { Commit, CommitResult, Conflict, Edit, Feature, Finding, Layer } from './types.ts';

export interface ConnectOptions {
  /** The server, like `http://localhost:4600`. */
  url: string;
  /** An API token, from the account page. */
  token: string;
  project: string;
  /** How long to keep trying a read or commit whose failure may pass. One minute unless given. */
  retryForMs?: number;
}

interface ReadOptions<Format> {
  geometry?: Format;
  /** Read as this commit left it. */
  version?: number;
  signal?: AbortSignal;
}

interface CommitOptions {
  message?: string;
  /** With `rebase`, tools are run on what has become of their features. */
  onConflict?: 'overwrite' | 'reject' | 'rebase';
  /** The rules that the commit may break. It takes an admin of the project. */
  exceptions?: readonly { layer: string; rule: string; reason: string }[];
  dryRun?: boolean;
  /** Random unless given. Give one to make the commit safe to repeat from another run of your program. */
  idempotencyKey?: string;
  signal?: AbortSignal;
}

export interface Project {
  /** Topmost first. */
  layers(options?: { signal?: AbortSignal }): Promise<Layer[]>;
  /** The number of the newest commit. */
  head(options?: { signal?: AbortSignal }): Promise<number>;
  /** In order of id, fetched page by page as you go. */
  features<Format extends keyof Geometries = 'geojson'>(
    layer: string,
    options?: ReadOptions<Format> & { bbox?: Box; pageSize?: number },
  ): AsyncGenerator<Feature<Geometries[Format]>, void>;
  /** Undefined if there is none. */
  feature<Format extends keyof Geometries = 'geojson'>(
    layer: string,
    id: FeatureId,
    options?: ReadOptions<Format>,
  ): Promise<Feature<Geometries[Format]> | undefined>;
  /** Saves all of the edits or none, and at most once however often it has to be sent. */
  commit(edits: readonly Edit[], options?: CommitOptions): Promise<CommitResult>;
  /** The breaches of the layer's rules, found page by page as you go. */
  check<Format extends keyof Geometries = 'geojson'>(
    layer: string,
    options?: Omit<ReadOptions<Format>, 'version'>,
  ): AsyncGenerator<Finding<Geometries[Format]>, void>;
  /** Every commit after `after`, once and in order, then each new one. It outlasts any outage, and ends on `signal`. */
  changes(options: { after: number; signal?: AbortSignal }): AsyncGenerator<Commit, void>;
}

/** Shorter than the minute after which proxies commonly drop a silent request. */
const WAIT_SECONDS = 25;

function randomKey(): string {
  return [...crypto.getRandomValues(new Uint32Array(4))].map((part) => part.toString(36)).join('-');
}

function query(parameters: Record<string, unknown>): URLSearchParams {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  return new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
}

/** Makes no request by itself. Failures are thrown as `MetesError`. */
export function connect({ url, token, project, retryForMs = 60_000 }: ConnectOptions): Project {
  if (!token) throw new TypeError('Give an API token.');
  if (!/^https?:\/\//i.test(url)) throw new TypeError('Give the address of the server, like http://localhost:4600.');
  const base = `${url.replace(/\/+$/, '')}/api/projects/${encodeURIComponent(project)}`;
  const call = <T>(path: string, more: Partial<Call>): Promise<T> =>
    send<T>({ url: base + path, token, retryForMs, ...more });
  const featuresOf = (layer: string): string => `/layers/${encodeURIComponent(layer)}/features`;
  type Page = { features: Feature<never>[]; next?: string };

  return {
    layers: async ({ signal } = {}) => (await call<{ layers: Layer[] }>('/layers', { signal })).layers,
    head: async ({ signal } = {}) => (await call<{ head: number }>('', { signal })).head,

    async *features(
      layer,
      { bbox, pageSize: limit, geometry, version, signal } = {},
    ): AsyncGenerator<Feature<never>, void> {
      let cursor: string | undefined;
      do {
        const page = await call<Page>(`${featuresOf(layer)}?${query({ bbox, limit, geometry, version, cursor })}`, {
          signal,
        });
        yield* page.features;
        cursor = page.next;
      } while (cursor !== undefined);
    },

    feature: async (layer, id, { geometry, version, signal } = {}) =>
      (await call<Page>(`${featuresOf(layer)}/read`, { body: { ids: [id], geometry, version }, signal })).features[0],

    commit: (edits, { idempotencyKey = randomKey(), signal, ...options } = {}) =>
      call('/commits', { body: { ...options, edits }, idempotencyKey, signal }),

    async *check(layer, { geometry, signal } = {}): AsyncGenerator<Finding<never>, void> {
      const path = `/layers/${encodeURIComponent(layer)}/check?${query({ geometry })}`;
      let cursor: string | undefined;
      do {
        const page = await call<{ findings: Finding<never>[]; next?: string }>(path, { body: { cursor }, signal });
        yield* page.findings;
        cursor = page.next;
      } while (cursor !== undefined);
    },

    async *changes({ after, signal }): AsyncGenerator<Commit, void> {
      const patience = { retryForMs: Number.POSITIVE_INFINITY, timeoutMs: (WAIT_SECONDS + 60) * 1000, signal };
      for (let last = after; !signal?.aborted; ) {
        const path = `/commits?${query({ after: last, details: true, limit: 100, wait: WAIT_SECONDS })}`;
        const { commits } = await call<{ commits: Commit[] }>(path, patience).catch((error) =>
          signal?.aborted ? { commits: [] } : Promise.reject(error),
        );
        for (const commit of commits) {
          if (signal?.aborted) return;
          last = commit.commit;
          yield commit;
        }
      }
    },
  };
}
