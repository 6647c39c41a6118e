import { STATUS_CODES } from 'node:http';
import type { ProblemDocument } from '@metes/api/problem';
import { type CaseParameters, describeCode, type Refusal, type RefusalCase, refusalAt, refuse } from '@metes/refusals';

export interface ProblemOptions extends Pick<ProblemDocument, 'errors' | 'conflicts' | 'settings'> {
  /** Another of the statuses that the catalogue lists for the code. */
  readonly status?: number;
  readonly retryAfterSeconds?: number;
}

/** A refusal that reaches the caller as a problem document. Throwing it also rolls the transaction back. */
export class Problem extends Error {
  readonly refusal: Refusal;
  readonly options: ProblemOptions;

  constructor(refusal: Refusal, options: ProblemOptions = {}) {
    super(refusal.reason);
    this.refusal = refusal;
    this.options = options;
  }

  get document(): ProblemDocument {
    const { code, reason: detail } = this.refusal;
    const { status = describeCode(code).statuses[0], errors, conflicts, settings } = this.options;
    return {
      type: 'about:blank',
      title: STATUS_CODES[status] ?? 'Error',
      status,
      code,
      detail,
      errors,
      conflicts,
      settings,
    };
  }

  get retryAfterSeconds(): number | undefined {
    return this.options.retryAfterSeconds ?? describeCode(this.refusal.code).retryAfterSeconds;
  }

  /** The same problem, saying where it happened. */
  at(place: string, options?: ProblemOptions): Problem {
    return new Problem(refusalAt(place, this.refusal), { ...this.options, ...options });
  }
}

/** A case of the catalogue, with its usual status. */
export function problem<Case extends RefusalCase>(name: Case, ...parameters: CaseParameters<Case>): Problem {
  return new Problem(refuse(name, ...parameters));
}
