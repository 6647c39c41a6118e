import { equalValues, type Field, normalizeValue, type Properties, propertyOf, type Value } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { keepLongNumbers } from '../../base/exact-json.ts';
import { keyField } from '../../commit/new-keys.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';

function isObject(value: Value): value is Properties {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** RFC 7396. */
function mergePatch(target: Value, patch: Value): Value {
  if (!isObject(patch)) return patch;
  const merged = new Map(Object.entries(isObject(target) ? target : {}));
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) merged.delete(name);
    else merged.set(name, mergePatch(merged.get(name) ?? null, value));
  }
  const result = Object.fromEntries(merged);
  keepLongNumbers(patch, result);
  return result;
}

/** A client that holds a long number as a double gives it back rounded, which is no change. */
function isUnchanged(field: Field, stored: Value, given: Value): boolean {
  if (field.type === 'real' && typeof given === 'number' && typeof stored === 'string') return Number(stored) === given;
  const checked = normalizeValue(field, given);
  return equalValues(stored, isRefusal(checked) ? given : checked.value);
}

/** Clients send back every field that they know, so the read-only ones are passed over. Unknown names stay, to be refused. */
function writable(
  { fields }: StoredLayer,
  given: Properties,
  keeps: (field: Field, value: Value) => boolean,
): Properties {
  return Object.fromEntries(
    Object.entries(given).filter(([name, value]) => {
      const field = fields.find((each) => each.name === name);
      return !field || (!field.readOnly && keeps(field, value));
    }),
  );
}

/** QGIS sends null for what was left empty, so a required field then takes its default. */
export function createdProperties(layer: StoredLayer, given: Properties): Properties {
  return writable(layer, given, (field, value) => value !== null || !field.required);
}

/** Only what differs is written, so that the request takes no more rights than it needs. */
function changedProperties(layer: StoredLayer, stored: Properties, wanted: Properties): Properties {
  return writable(layer, wanted, (field, value) => !isUnchanged(field, propertyOf(stored, field.name), value));
}

/** A field that is left out goes back to its default, unless only the database knows that. */
export function replacedProperties(layer: StoredLayer, stored: Properties, given: Properties): Properties {
  const reset = layer.fields.filter((field) => !field.generatedDefault && field !== keyField(layer));
  const defaults = Object.fromEntries(reset.map((field) => [field.name, field.default ?? null]));
  return changedProperties(layer, stored, { ...defaults, ...given });
}

export function patchedProperties(layer: StoredLayer, stored: Properties, patch: Properties): Properties {
  const merged = Object.entries(patch).map(([name, value]) => [name, mergePatch(propertyOf(stored, name), value)]);
  return changedProperties(layer, stored, Object.fromEntries(merged));
}
