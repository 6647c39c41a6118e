import type { PreviewQuery } from '@metes/api/transfer';
import type { Geometry } from '@metes/geometry';
import { isRefusal, type Refusal, refusalAt } from '@metes/refusals';
import type { Limits } from '../../base/limits.ts';
import { Problem, problem } from '../../base/problem.ts';
import type { Warnings } from './warnings.ts';

export type ReadOptions = Omit<PreviewQuery, 'upload'>;

/** A file in the scratch folder. Its path is never one that the upload chose. */
export interface Input {
  readonly path: string;
  /** Without folders and extension. */
  readonly name: string;
  /** The path of the file beside it that has this extension. */
  sibling(extension: string): string | undefined;
  readonly options: ReadOptions;
  readonly limits: Limits;
  readonly warnings: Warnings;
  /** Takes what has to be released once the import is over. */
  onClose(close: () => void): void;
}

export function damaged(detail: string): Problem {
  return problem('invalid_file.cause', { cause: detail });
}

/** `where` is like "Row 7". */
export function accepted(geometry: Geometry | Refusal, where: string): Geometry {
  if (isRefusal(geometry)) throw new Problem(refusalAt(where, geometry));
  return geometry;
}

/** One feature has to fit in memory, and in a commit. */
export function assertFeatureSize(bytes: number, { maxCommitBytes }: Limits): void {
  if (bytes > maxCommitBytes) {
    throw problem('too_large.feature', { limit: maxCommitBytes });
  }
}
