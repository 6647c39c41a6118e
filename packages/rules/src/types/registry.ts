import type { RuleType } from '@metes/model';
import { endsOn, noDangles, onLine } from './connections.ts';
import { boundaryOn, containsOne, coveredBy, within } from './containment.ts';
import { noGaps } from './gaps.ts';
import { noSlivers, singlePart, valid } from './own-shape.ts';
import { noCrossings, noDuplicates, noOverlap } from './pairs.ts';
import type { RuleRecord } from './rule-record.ts';

export const RULE_RECORDS: Readonly<Record<RuleType, RuleRecord>> = {
  noOverlap,
  noGaps,
  noDuplicates,
  singlePart,
  within,
  coveredBy,
  boundaryOn,
  onLine,
  containsOne,
  noDangles,
  noCrossings,
  endsOn,
  valid,
  noSlivers,
};
