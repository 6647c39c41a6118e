import type { TypedField } from '@metes/editor';
import type { Feature, Field } from '@metes/model';
import { counted, equalValues, propertyOf, shownValue } from '@metes/model';
import type { VNode } from 'preact';

export function FieldLabel({ field }: { field: Field }): VNode {
  return <span class={field.required ? 'required' : ''}>{field.name}</span>;
}

/** Every good value of it is broken until its last character, so it is judged only when the user has finished. */
export function isSpelledOut({ type }: Field): boolean {
  return type === 'date' || type === 'datetime' || type === 'json';
}

/** Tells of a teammate's change to a value that is being typed over. */
export function changedMeanwhile(field: Field, seen: TypedField['seen'], features: readonly Feature[]): string | null {
  const before = new Map(seen);
  const changed = features.filter(
    ({ id, properties }) => before.has(id) && !equalValues(before.get(id) ?? null, propertyOf(properties, field.name)),
  );
  if (changed.length === 0) return null;
  if (features.length > 1) return `Someone has changed this in ${counted(changed.length, 'feature')} meanwhile.`;
  const now = shownValue(field, propertyOf(changed[0].properties, field.name)).slice(0, 80);
  return `Someone has ${now ? `changed this to "${now}"` : 'emptied this'} meanwhile.`;
}
