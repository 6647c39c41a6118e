import { equalValues, type Field, type Properties, propertyOf, type Value } from '@metes/model';
import { keepLongNumbers } from '../base/exact-json.ts';
import { readValue, type Texts, writeProperties } from '../store/column-text.ts';
import type { Target } from './targets.ts';

/** A source in another layer may have a field of the same name and another type. */
function valueIn(field: Field, text: string): Value | undefined {
  try {
    return readValue(field, text);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** How the first of `sources` that has `value` spells it. */
export function sourceText(field: Field, value: Value, sources: readonly Texts[] = []): string | undefined {
  for (const source of sources) {
    const text = Object.hasOwn(source, field.name) ? source[field.name] : null;
    const theirs = text === null ? undefined : valueIn(field, text);
    if (text === null || theirs === undefined) continue;
    if (equalValues(theirs, value)) return text;
    keepLongNumbers(theirs, value);
  }
  return undefined;
}

/** The types whose text says more than their value. */
const SPELLED: readonly Field['type'][] = ['real', 'json'];

/** `properties` as the target's columns take them, with what it takes from its sources. */
export function textsOf({ layer, steps }: Target, properties: Properties): Texts {
  if (steps.every(({ change }) => !change.sources)) return writeProperties(layer.fields, properties);
  const sources = steps.flatMap(({ change }) => change.sources ?? []);
  const spelled = layer.fields.flatMap((field) => {
    const value = propertyOf(properties, field.name);
    const isWritten = Object.hasOwn(properties, field.name) && SPELLED.includes(field.type);
    const text = isWritten ? sourceText(field, value, sources) : undefined;
    return text === undefined ? [] : [[field.name, text]];
  });
  return { ...steps[0].change.carried, ...writeProperties(layer.fields, properties), ...Object.fromEntries(spelled) };
}
