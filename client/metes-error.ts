import type { Conflict, EditProblem } from './types.ts';

export interface Problem {
  readonly status: number;
  readonly code: string;
  readonly detail: string;
  readonly errors?: EditProblem[];
  readonly conflicts?: Conflict[];
}

/** A refusal by the server or, with the code `unreachable`, the lack of an answer. */
export class MetesError extends Error {
  override readonly name = 'MetesError';
  /** The HTTP status, or 0 if there was none. */
  readonly status: number;
  readonly code: string;
  readonly errors: readonly EditProblem[];
  readonly conflicts: readonly Conflict[];
  /** Of a commit. Repeat the commit with it to learn whether an unanswered one was saved. */
  readonly idempotencyKey: string | undefined;

  constructor(problem: Problem, options: { cause?: unknown; idempotencyKey?: string } = {}) {
    super(problem.detail, options.cause === undefined ? undefined : { cause: options.cause });
    this.status = problem.status;
    this.code = problem.code;
    this.errors = problem.errors ?? [];
    this.conflicts = problem.conflicts ?? [];
    this.idempotencyKey = options.idempotencyKey;
  }
}
