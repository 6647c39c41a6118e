import type { EditProblem } from '@metes/api/commits';
import { type Refusal, refusalWith } from '@metes/refusals';
import { Problem } from '../base/problem.ts';

export const MAX_LISTED = 100;

/** Which edit of a batch is at fault. */
export type Subject = Omit<EditProblem, 'code' | 'detail'>;

interface Fault {
  readonly subject: Subject;
  readonly refusal: Refusal;
  readonly status?: number;
}

export function editProblem(subject: Subject, { code, reason }: Refusal): EditProblem {
  return { ...subject, code, detail: reason };
}

/** Collects what is wrong with a batch, so that one reply can name it all. */
export class Faults {
  readonly #found: Fault[] = [];

  add(subject: Subject, refusal: Refusal, status?: number): void {
    if (this.#found.push({ subject, refusal, status }) >= MAX_LISTED) this.assertNone();
  }

  /** The first fault gives the refusal its status and code. */
  assertNone(): void {
    if (this.#found.length === 0) return;
    const [first, ...others] = this.#found.sort((a, b) => a.subject.edit - b.subject.edit);
    const errors = this.#found.map(({ subject, refusal }) => editProblem(subject, refusal));
    const refusal =
      others.length > 0 ? refusalWith(first.refusal, `(${others.length} more in "errors".)`) : first.refusal;
    throw new Problem(refusal, { status: first.status, errors });
  }
}

/** The refusal of a batch for one fault. */
export function batchProblem(subject: Subject, refusal: Refusal, status?: number): Problem {
  return new Problem(refusal, { status, errors: [editProblem(subject, refusal)] });
}
