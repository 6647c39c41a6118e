import type { EditProblem, OnConflict } from '@metes/api/commits';
import type { GeometryFormat } from '@metes/api/features';
import type { Change, FeatureValues, Role } from '@metes/model';
import type { User } from '../access/users.ts';
import { Problem } from '../base/problem.ts';

/** With neither `base` nor `baseVersion`, a change is unconditional. */
export type CommitChange = Change & {
  /** The values that its author saw. */
  readonly base?: FeatureValues;
  /** The commit as of which its author saw the feature. */
  readonly baseVersion?: number;
  /** The update is meant to bring a deleted feature back, so doing that is no conflict. */
  readonly restore?: boolean;
  /** Its geometry has been through the layer's grid, which left inherited vertices where they were. */
  readonly onGrid?: boolean;
};

export interface CommitRequest {
  readonly project: string;
  readonly user: User;
  readonly role: Role;
  readonly changes: readonly CommitChange[];
  readonly message?: string;
  readonly onConflict?: OnConflict;
  readonly dryRun?: boolean;
  /** How the reply spells the geometries of conflicts; WKT unless given. */
  readonly geometry?: GeometryFormat;
  /** Puts new and moved vertices on their layer's grid. The editor has done that already, and a revert must not. */
  readonly snapToPrecision?: boolean;
  /** The row id of a commit that the caller has opened and will number, so that it can be written in parts. */
  readonly partOf?: string;
}

const MAX_LISTED = 100;

/** Collects what is wrong with a batch, so that one reply can name it all. */
export class Faults {
  readonly #found: (EditProblem & { status: number })[] = [];

  add(status: number, fault: EditProblem): void {
    if (this.#found.push({ ...fault, status }) >= MAX_LISTED) this.assertNone();
  }

  /** The first fault gives the refusal its status and code. */
  assertNone(): void {
    if (this.#found.length === 0) return;
    const [{ status, ...first }, ...others] = this.#found.sort((a, b) => a.edit - b.edit);
    throw batchProblem(
      status,
      first,
      others.map(({ status: _, ...fault }) => fault),
    );
  }
}

export function batchProblem(status: number, first: EditProblem, others: readonly EditProblem[] = []): Problem {
  const more = others.length > 0 ? ` (${others.length} more in "errors".)` : '';
  return new Problem(status, first.code, first.detail + more, { errors: [first, ...others] });
}
