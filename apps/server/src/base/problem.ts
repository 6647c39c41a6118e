import { STATUS_CODES } from 'node:http';
import type { ProblemDocument } from '@metes/api/problem';

/** A refusal that reaches the caller as a problem document. Throwing it also rolls the transaction back. */
export class Problem extends Error {
  readonly document: ProblemDocument;
  readonly retryAfterSeconds: number | undefined;

  constructor(
    status: number,
    code: string,
    detail: string,
    more: Pick<ProblemDocument, 'errors' | 'conflicts'> & { retryAfterSeconds?: number } = {},
  ) {
    super(detail);
    const { retryAfterSeconds, ...lists } = more;
    this.document = { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, code, detail, ...lists };
    this.retryAfterSeconds = retryAfterSeconds;
  }
}
