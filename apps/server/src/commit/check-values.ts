import { bounds, fitToType, type Geometry, vertexCount } from '@metes/geometry';
import type { Field } from '@metes/model';
import {
  checkProperties,
  type FeatureId,
  featureKey,
  fitsDegrees,
  isBatchId,
  isSpecialValue,
  type Properties,
  propertyOf,
} from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { digitsOfExponents, MAX_JSON_DIGITS } from '../base/exact-json.ts';
import type { Limits } from '../base/limits.ts';
import { tooManyVertices } from '../base/vertex-limit.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { Faults } from './faults.ts';
import { keyField } from './new-keys.ts';
import { sourceText } from './source-texts.ts';
import { idOf, subjectOf, type Target } from './targets.ts';

/** The keys of the new features that the batch names and keeps, by `featureKey(layer, draft id)`. */
export function draftKeys(targets: readonly Target[]): Map<string, FeatureId> {
  const drafts = targets.filter(
    ({ isNew, steps }) => isNew && steps[0].change.id !== '' && steps.at(-1)?.change.op !== 'delete',
  );
  return new Map(drafts.map((target) => [featureKey(target.layer.id, target.steps[0].change.id), idOf(target)]));
}

function checkGeometry(layer: StoredLayer, geometry: Geometry, limits: Limits): Geometry | Refusal {
  if (layer.geometryType === null) return refuse('wrong_geometry_type.table', { layer: layer.name });
  const { generated, geography } = layer.mapping.geometry ?? {};
  if (generated) return refuse('wrong_geometry_type.generated', { layer: layer.name });
  const box = geography ? bounds(geometry) : null;
  // PostGIS would silently wrap it around the globe.
  if (box && !fitsDegrees(box)) {
    return refuse('invalid_geometry.degrees', { layer: layer.name });
  }
  if (vertexCount(geometry) > limits.maxVertices) return tooManyVertices(limits);
  return fitToType(geometry, layer.geometryType);
}

/** A foreign key that was added in SQL is not declared on its field, so an integer may name a draft of any layer. */
function resolveDrafts(
  layer: StoredLayer,
  properties: Properties,
  keys: ReadonlyMap<string, FeatureId>,
  layers: readonly string[],
): Properties {
  let resolved = properties;
  for (const { name, type, references } of layer.fields) {
    const value = propertyOf(properties, name);
    if (typeof value !== 'string' || !isBatchId(value) || (references === undefined && type !== 'integer')) continue;
    const found = (references === undefined ? layers : [references]).flatMap(
      (id) => keys.get(featureKey(id, value)) ?? [],
    );
    if (found.length === 1) resolved = { ...resolved, [name]: found[0] };
  }
  return resolved;
}

/** Applies the rules that need no stored data, and leaves each step with its values as they will be stored. */
export function checkValues(targets: readonly Target[], keys: ReadonlyMap<string, FeatureId>, limits: Limits): void {
  const faults = new Faults();
  const layers = [...new Set(targets.map(({ layer }) => layer.id))];
  for (const { layer, steps, key, isNew } of targets) {
    const named = isNew ? keyField(layer)?.name : undefined;
    for (const step of steps) {
      const { change } = step;
      if (change.op === 'delete') continue;
      const given = keys.size > 0 ? resolveDrafts(layer, change.properties ?? {}, keys, layers) : change.properties;
      const input = named === undefined ? (given ?? {}) : { ...given, [named]: key };
      const isStored = (field: Field): boolean => {
        const value = propertyOf(input, field.name);
        return isSpecialValue(field, value) && sourceText(field, value, change.sources) !== undefined;
      };
      const { properties, problems } = checkProperties(layer.fields, input, change.op, isStored);
      for (const { field, detail } of problems) {
        faults.add({ ...subjectOf(layer, step), field }, refuse('field_rule.value', { cause: detail }));
      }
      for (const { name: field, type } of layer.fields) {
        if (type !== 'json' || digitsOfExponents(propertyOf(properties, field)) <= MAX_JSON_DIGITS) continue;
        faults.add(
          { ...subjectOf(layer, step), field },
          refuse('field_rule.long_numbers', { field, limit: MAX_JSON_DIGITS }),
        );
      }
      const geometry = change.geometry && checkGeometry(layer, change.geometry, limits);
      if (isRefusal(geometry)) faults.add(subjectOf(layer, step), geometry);
      else if (change.op === 'update') step.change = { ...change, geometry, properties };
      else step.change = { ...change, geometry: geometry ?? null, properties };
    }
  }
  faults.assertNone();
}
