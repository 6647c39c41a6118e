import type { UserInfo } from '@metes/api/auth';
import type { ProblemDocument } from '@metes/api/problem';
import type { Route, RouteBody, RouteParams, RouteQuery, RouteReply } from '@metes/api/routes';
import { signal } from '@preact/signals';

/** Who is signed in: null if nobody is, undefined until the server has said. */
export const account = signal<UserInfo | null | undefined>(undefined);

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
  Pick<RequestInit, 'signal' | 'keepalive'> & { readonly query?: RouteQuery<R>; readonly body?: RouteBody<R> };

type CallArguments<R extends Route> = object extends RouteParams<R> ? [call?: Call<R>] : [call: Call<R>];

export function addressOf<R extends Route>(route: R, call: Call<R> | undefined): string {
  const params = (call ?? {}) as Record<string, string | number>;
  const path = route.split(' ')[1].replace(/:(\w+)/g, (_, name: string) => encodeURIComponent(params[name]));
  const given = Object.entries(call?.query ?? {}).filter(([, value]) => value !== undefined);
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return given.length > 0 ? `${path}?${query}` : path;
}

/** Throws an `ApiError` unless the answer is a success. */
export async function send<R extends Route>(route: R, ...[call]: CallArguments<R>): Promise<Response> {
  const { body, signal, keepalive } = call ?? {};
  const content =
    body === undefined ? {} : { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
  const init = { method: route.split(' ')[0], signal, keepalive, ...content };
  const response = await fetch(addressOf(route, call), init).catch((error: unknown) => {
    throw signal?.aborted ? error : new ApiError(null);
  });
  if (response.ok) return response;
  // A proxy in front of a stopped server answers with a page of its own.
  const problem: ProblemDocument | null = await response.json().catch(() => null);
  if (problem?.code === 'unauthenticated') account.value = null;
  throw new ApiError(problem?.detail ? problem : null);
}

/** For example `api('GET /api/projects/:project', { project: 'town' })`. */
export async function api<R extends Route>(route: R, ...call: CallArguments<R>): Promise<RouteReply<R>> {
  const response = await send(route, ...call);
  return response.status === 204 ? (undefined as RouteReply<R>) : response.json();
}
