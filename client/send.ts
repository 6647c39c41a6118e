import { MetesError, type Problem } from './metes-error.ts';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;
const PASSING_STATUSES = [0, 408, 429, 502, 503, 504];
const PASSING_CODES = ['locked', 'table_changed'];

/** Repeating it must do no harm: it reads, or it has an `idempotencyKey`. */
export interface Call {
  readonly url: string;
  readonly token: string;
  readonly body?: object;
  readonly idempotencyKey?: string;
  readonly retryForMs: number;
  /** How long one attempt may take. A connection that died without a word shows in no other way. */
  readonly timeoutMs?: number;
  readonly signal?: AbortSignal;
}

type Attempt<T> =
  { readonly value: T } | { readonly problem: Problem; readonly cause?: unknown; readonly pauseMs?: number };

/** JSON would turn NaN into null, and so erase a value. */
function refuseNonFinite(key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new TypeError(`"${key}" is ${value}, which cannot be saved.`);
  return value;
}

function readProblem(status: number, text: string): Problem {
  try {
    const problem = JSON.parse(text);
    if (typeof problem.code === 'string' && typeof problem.detail === 'string') return { ...problem, status };
  } catch {
    // A proxy in front of a stopped server answers with a page of its own.
  }
  const code = PASSING_STATUSES.includes(status) ? 'unreachable' : 'unexpected_reply';
  return { status, code, detail: `The reply, with status ${status}, is not one of Metes. Check the address.` };
}

async function attempt<T>(url: URL, init: RequestInit, { signal, timeoutMs }: Call): Promise<Attempt<T>> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = timeoutMs === undefined ? undefined : setTimeout(abort, timeoutMs);
  signal?.addEventListener('abort', abort);
  try {
    // Following a redirect would turn a commit into a GET, whose success says nothing of the edits.
    const response = await fetch(url, { ...init, redirect: 'manual', signal: controller.signal });
    const text = await response.text();
    if (response.ok && response.headers.get('content-type')?.includes('json')) return { value: JSON.parse(text) };
    return { problem: readProblem(response.status, text), pauseMs: Number(response.headers.get('retry-after')) * 1000 };
  } catch (cause) {
    return { problem: { status: 0, code: 'unreachable', detail: `Metes at ${url.origin} does not answer.` }, cause };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, milliseconds);
    signal?.addEventListener('abort', end);
  });
}

/** Tries again, with growing pauses, for as long as the failure is of a kind that passes. */
export async function send<T>(call: Call): Promise<T> {
  const { token, body, idempotencyKey, retryForMs, signal } = call;
  const url = new URL(call.url);
  const headers = new Headers({ authorization: `Bearer ${token}` });
  if (body) headers.set('content-type', 'application/json');
  if (idempotencyKey !== undefined) headers.set('idempotency-key', idempotencyKey);
  const init = { method: body ? 'POST' : 'GET', headers, body: JSON.stringify(body, refuseNonFinite) };
  let deadline: number | undefined;
  for (let failures = 0; ; failures++) {
    signal?.throwIfAborted();
    const outcome = await attempt<T>(url, init, call);
    if ('value' in outcome) return outcome.value;
    signal?.throwIfAborted();
    const { problem, cause } = outcome;
    const pauseMs =
      outcome.pauseMs || Math.min(FIRST_PAUSE_MS * 2 ** failures, LONGEST_PAUSE_MS) * (0.5 + Math.random() / 2);
    const mayPass = PASSING_STATUSES.includes(problem.status) || PASSING_CODES.includes(problem.code);
    deadline ??= Date.now() + retryForMs;
    if (!mayPass || Date.now() + pauseMs > deadline) throw new MetesError(problem, { cause, idempotencyKey });
    await pause(pauseMs, signal);
  }
}
