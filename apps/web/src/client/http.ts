import type { UserInfo } from '@metes/api/auth';
import type { ProblemDocument } from '@metes/api/problem';
import type { Route, RouteBody, RouteParams, RouteQuery, RouteReply } from '@metes/api/routes';
import { USER_HEADER } from '@metes/api/user-header';
import { signal } from '@preact/signals';

/** Who is signed in: null if nobody is, undefined until the server has said. */
export const account = signal<UserInfo | null | undefined>(undefined);

/** Asks the server who is signed in. All tabs share one cookie, so that can change without this one's doing. */
export async function readAccount(): Promise<void> {
  const { user } = await api('GET /api/auth/status');
  if (JSON.stringify(user) !== JSON.stringify(account.peek())) account.value = user;
}

/** The server refuses a request whose cookie is someone else's than the page takes it for. */
export function userHeader(): Record<string, string> {
  const user = account.peek();
  return user ? { [USER_HEADER]: encodeURIComponent(user.username) } : {};
}

/** The requests that are not over, each with whether its answer has begun. */
const pending = new Map<AbortController, boolean>();
const LAST_CHANCE_MS = 60_000;
/** That a browser keeps to one server. */
const MOST_CONNECTIONS = 6;
const PROBE_MS = 1000;

/** For when the line has gone silent. An answer that has begun may only be slow, and gets some time. */
export function abandonRequests(): void {
  for (const [request, hasBegun] of pending) {
    if (hasBegun) setTimeout(() => request.abort(), LAST_CHANCE_MS);
    else request.abort();
  }
  // The browser's idle connections are as dead, and a later request would hang on one. Giving one up closes it.
  for (let count = 0; count < MOST_CONNECTIONS; count++) {
    fetch('/favicon.svg', { cache: 'no-store', signal: AbortSignal.timeout(PROBE_MS) }).catch(() => {});
  }
}

export class ApiError extends Error {
  /** Null if the server did not answer, so the request may or may not have had its effect. */
  readonly problem: ProblemDocument | null;

  constructor(problem: ProblemDocument | null) {
    super(problem?.detail ?? 'The server cannot be reached.');
    this.problem = problem;
  }
}

/** Builds an address whose inserted parts stay single path segments. */
export function url(texts: TemplateStringsArray, ...parts: (string | number)[]): string {
  return String.raw({ raw: texts }, ...parts.map(encodeURIComponent));
}

/** The parts of a route's path by their names, and what else the request carries. */
export type Call<R extends Route> = RouteParams<R> &
  Pick<RequestInit, 'signal' | 'keepalive'> & {
    readonly query?: RouteQuery<R>;
    readonly body?: RouteBody<R>;
    readonly idempotencyKey?: string;
  };

type CallArguments<R extends Route> = object extends RouteParams<R> ? [call?: Call<R>] : [call: Call<R>];

export function addressOf<R extends Route>(route: R, call: Call<R> | undefined): string {
  const params = (call ?? {}) as Record<string, string | number>;
  const path = route.split(' ')[1].replace(/:(\w+)/g, (_, name: string) => encodeURIComponent(params[name]));
  const given = Object.entries(call?.query ?? {}).filter(([, value]) => value !== undefined);
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return given.length > 0 ? `${path}?${query}` : path;
}

async function problemOf(response: Response): Promise<ApiError> {
  // A proxy in front of a stopped server answers with a page of its own.
  const problem: ProblemDocument | null = await response.json().catch(() => null);
  if (problem?.code === 'unauthenticated') account.value = null;
  if (problem?.code === 'other_user') readAccount().catch(() => {});
  return new ApiError(problem?.detail ? problem : null);
}

async function exchange<R extends Route, T>(
  route: R,
  call: Call<R> | undefined,
  read: (response: Response) => T | Promise<T>,
): Promise<T> {
  const { body, signal, keepalive, idempotencyKey } = call ?? {};
  const headers = {
    ...userHeader(),
    ...(body !== undefined && { 'content-type': 'application/json' }),
    ...(idempotencyKey && { 'idempotency-key': idempotencyKey }),
  };
  const request = new AbortController();
  signal?.throwIfAborted();
  signal?.addEventListener('abort', () => request.abort(signal.reason), { signal: request.signal });
  pending.set(request, false);
  try {
    const init = {
      method: route.split(' ')[0],
      headers,
      body: JSON.stringify(body),
      signal: request.signal,
      keepalive,
    };
    const response = await fetch(addressOf(route, call), init);
    pending.set(request, true);
    if (!response.ok) throw await problemOf(response);
    return await read(response);
  } catch (error) {
    throw error instanceof ApiError || signal?.aborted ? error : new ApiError(null);
  } finally {
    pending.delete(request);
  }
}

/** For a reply that is no JSON. Throws an `ApiError` unless it is a success. */
export function send<R extends Route>(route: R, ...[call]: CallArguments<R>): Promise<Response> {
  return exchange(route, call, (response) => response);
}

/** For example `api('GET /api/projects/:project', { project: 'town' })`. Throws an `ApiError` unless it is a success. */
export function api<R extends Route>(route: R, ...[call]: CallArguments<R>): Promise<RouteReply<R>> {
  return exchange(route, call, (response) => (response.status === 204 ? undefined : response.json())) as Promise<
    RouteReply<R>
  >;
}
