import { type Feature, isDraftId } from './feature.ts';
import type { Field } from './field.ts';
import type { Layer } from './layer.ts';
import { propertyOf, type Value } from './value.ts';

type Keyed = Pick<Layer, 'fields' | 'keyName' | 'keyType'>;

/** What a table shows, and what filters and sorting can name: the key first, unless it is a field already. */
export function fieldsWithKey({ fields, keyName, keyType = 'integer' }: Keyed): readonly Field[] {
  if (keyName === undefined || fields.some(({ name }) => name === keyName)) return fields;
  return [{ name: keyName, type: keyType, isKey: true, readOnly: true, unique: true }, ...fields];
}

/** A feature's value in one of `fieldsWithKey`. A new feature has no key until it is saved. */
export function fieldValue({ id, properties }: Pick<Feature, 'id' | 'properties'>, field: Field): Value {
  if (!field.isKey) return propertyOf(properties, field.name);
  return isDraftId(id) ? null : id;
}
