import type { OnConflict } from '@metes/api/commits';
import type { GeometryFormat } from '@metes/api/features';
import type { RuleException } from '@metes/api/rules';
import type { Authors, Change, FeatureValues } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import type { Limits } from '../base/limits.ts';
import { problem } from '../base/problem.ts';
import type { Watch } from '../store/changed-ground.ts';
import type { Texts } from '../store/column-text.ts';
import type { LargeGeometries } from '../store/large-geometries.ts';

/** With neither `base` nor `baseVersion`, a change is unconditional. */
export type CommitChange = Change & {
  /** The values that its author saw. */
  readonly base?: FeatureValues;
  /** The commit as of which its author saw the feature. */
  readonly baseVersion?: number;
  /** All values that its author saw, which count if the feature is split or merged. */
  readonly dependsOn?: FeatureValues;
  /** The update is meant to bring a deleted feature back, so doing that is no conflict. */
  readonly restore?: boolean;
  /** The stored rows that its values come from. A value that equals theirs is written exactly as they spell it. */
  readonly sources?: readonly Texts[];
  /** Columns that no edit can name, such as an array or a picture, as a new feature takes them from its source. */
  readonly carried?: Texts;
  /** Of a delete: the newest commit that its author had seen, if that is later than `baseVersion`. */
  readonly seenAt?: number;
  /** Without it, whoever saves wrote all of it. */
  readonly authors?: Authors;
  /**
   * It means to replace what commits `from` to `to` wrote. That is no conflict, but the authors are told all the same. What
   * others wrote after `to` is one.
   */
  readonly takesBack?: { readonly from: number; readonly to?: number };
  /** Its geometry has been through the layer's grid, which left inherited vertices where they were. */
  readonly onGrid?: boolean;
};

/** Changes that stand or fall together. */
export interface Batch {
  readonly changes: readonly CommitChange[];
  readonly onConflict?: OnConflict;
  /** It may replace only what was written up to this commit, since its author has been shown nothing later. */
  readonly seenCommit?: number;
  readonly dryRun?: boolean;
  /** The row id of the commit that it takes back. */
  readonly reverts?: string;
  /** How the reply writes the geometries of conflicts; WKT unless given. */
  readonly geometry?: GeometryFormat;
  /** Puts new and moved vertices on their layer's grid. The editor has done that already, and a revert must not. */
  readonly snapToPrecision?: boolean;
}

/** What holds for a commit as a whole. */
export interface CommitTerms extends Pick<Batch, 'seenCommit'> {
  readonly message?: string;
  readonly exceptions?: readonly RuleException[];
  /** Its edits were fitted to what lay there, so it is refused if that has changed. */
  readonly watch?: Watch;
}

export interface CommitRequest extends Batch, CommitTerms {
  /** If it has nothing to write, it makes no commit and warns with this. */
  readonly unlessEmpty?: Refusal;
}

export interface CommitServices {
  readonly limits: Limits;
  /** Without it, geometries of any size are checked on this thread. */
  readonly large?: LargeGeometries;
}

export function assertEditCount(count: number, { maxEdits }: Limits): void {
  if (count > maxEdits) throw problem('too_large.edits', { limit: maxEdits });
}
