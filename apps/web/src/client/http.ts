import type { UserInfo } from '@metes/api/auth';
import type { ProblemDocument } from '@metes/api/problem';
import { PROBLEM_TYPE, QUIET_HEADER } from '@metes/api/quiet';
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

/** Throws an `ApiError` unless the answer is a success. */
export async function send(path: string, init: RequestInit): Promise<Response> {
  const headers = new Headers(init.headers);
  headers.set(QUIET_HEADER, '1');
  const response = await fetch(path, { ...init, headers }).catch((error: unknown) => {
    throw init.signal?.aborted ? error : new ApiError(null);
  });
  if (response.ok && !response.headers.get('content-type')?.startsWith(PROBLEM_TYPE)) return response;
  // A proxy in front of a stopped server answers with a page of its own.
  const problem: ProblemDocument | null = await response.json().catch(() => null);
  if (problem?.code === 'unauthenticated') account.value = null;
  throw new ApiError(problem?.detail ? problem : null);
}

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export async function api<T = void>(method: Method, path: string, body?: unknown, signal?: AbortSignal): Promise<T> {
  const content =
    body === undefined ? {} : { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
  const response = await send(path, { method, signal, ...content });
  return response.status === 204 ? (undefined as T) : response.json();
}
