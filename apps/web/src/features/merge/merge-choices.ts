import { AGGREGATES, aggregatesFor } from '@metes/edits/merge/aggregates';
import { type MergeRule, valueByRule } from '@metes/edits/merge/merge-features';
import {
  type Checked,
  checkStoredValue,
  type Feature,
  type Field,
  isDraftId,
  readTyped,
  typedText,
} from '@metes/model';
import type { Refusal } from '@metes/refusals';

/** How one field gets its value. `text` is what was typed. */
export type Choice = { readonly rule: MergeRule } | { readonly rule: 'manual'; readonly text: string };

/** Rows past these are merged all the same. */
export const MOST_LISTED = 200;

export function rowName({ id }: Feature, at: number): string {
  return isDraftId(id) ? `New feature (column ${at + 1})` : `Feature ${id}`;
}

export function rulesFor(
  field: Field,
  features: readonly Feature[],
  current: Choice,
): { value: Choice['rule']; label: string }[] {
  const fromFeatures = features.map((feature, at) => ({
    value: `feature:${at}` as const,
    label: rowName(feature, at),
  }));
  return [
    ...fromFeatures.filter(({ value }, at) => at < MOST_LISTED || value === current.rule),
    ...aggregatesFor(field).map((value) => ({ value, label: AGGREGATES[value].label })),
    ...(field.default != null || current.rule === 'default'
      ? [{ value: 'default', label: 'Default value' } as const]
      : []),
    { value: 'skip', label: 'Skip attribute' },
    { value: 'manual', label: 'Manual value' },
  ];
}

export function textFor(choice: Choice, field: Field, features: readonly Feature[]): string {
  return choice.rule === 'manual' ? choice.text : typedText(field, valueByRule(choice.rule, field, features));
}

export function checkChoice(choice: Choice, field: Field, features: readonly Feature[]): Checked | Refusal {
  return choice.rule === 'manual'
    ? readTyped(field, choice.text)
    : checkStoredValue(field, valueByRule(choice.rule, field, features));
}
