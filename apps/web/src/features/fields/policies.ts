import { DUPLICATE_POLICIES, MERGE_POLICIES, SPLIT_POLICIES } from '@metes/model';

export const POLICY_NAMES: Record<string, string> = {
  duplicate: 'Copy the value',
  default: 'Use the default',
  unset: 'Leave empty',
  ratio: 'Share by area or length',
  largest: 'Take from the largest',
  sum: 'Sum',
  minimum: 'Minimum',
  maximum: 'Maximum',
  weighted: 'Mean by area or length',
};
export const FOR_NUMBERS = ['ratio', 'sum', 'weighted'];

export const POLICIES = [
  ['splitPolicy', 'When split', SPLIT_POLICIES],
  ['mergePolicy', 'When merged', MERGE_POLICIES],
  ['duplicatePolicy', 'When copied', DUPLICATE_POLICIES],
] as const;
