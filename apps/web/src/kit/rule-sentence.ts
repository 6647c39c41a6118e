import type { Layer, Rule, RuleType } from '@metes/model';

/** What follows "Each feature", before the name of the layer that the rule looks at, or without one. */
export const RULE_PHRASES: Readonly<Record<RuleType, { readonly alone?: string; readonly before?: string }>> = {
  noOverlap: { alone: 'overlaps no other', before: 'overlaps no feature of' },
  noGaps: { alone: 'leaves no gap to its neighbours' },
  noDuplicates: { alone: 'has no twin' },
  singlePart: { alone: 'has one part' },
  within: { before: 'lies within one feature of' },
  coveredBy: { before: 'is covered by' },
  boundaryOn: { before: 'runs along the lines or boundaries of' },
  onLine: { before: 'lies on a line or boundary of' },
  containsOne: { before: 'contains exactly one feature of' },
  noDangles: { alone: 'ends on another line', before: 'ends on a line of' },
  noCrossings: { alone: 'crosses no other line', before: 'crosses no line of' },
  endsOn: { before: 'ends on points of' },
  valid: { alone: 'has a valid shape' },
  noSlivers: { alone: 'is no sliver' },
};

export function ruleSentence(rule: Rule, own: string, layers: readonly Layer[]): string {
  const { alone, before } = RULE_PHRASES[rule.type];
  const other = layers.find(({ id }) => id === rule.layer && id !== own);
  return `${rule.filter ? 'Each chosen feature' : 'Each feature'} ${other ? `${before} ${other.name}` : alone}.`;
}
