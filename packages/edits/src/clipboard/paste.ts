import { coerce, type Geometry, segmentize } from '@metes/geometry';
import type { Checked } from '@metes/model';
import {
  checkStoredValue,
  checkValue,
  crossingOf,
  type Field,
  formatValue,
  isDraftId,
  isLongNumber,
  type Layer,
  type Properties,
  parseTypedValue,
  type Transform,
  transformShape,
  type Value,
} from '@metes/model';
import { isRefusal, type Refusal, refusalAt, refuse } from '@metes/refusals';
import type { ProposedInsert } from '../proposal.ts';
import type { Clipped, Clipping } from './clipping.ts';

export interface Pasting {
  readonly changes: ProposedInsert[];
  /** The fields that could not take some pasted value, which is then left empty. */
  readonly misfits: string[];
  /** The names of pasted values for which the layer has no field. */
  readonly strays: string[];
  /** The features whose geometry the layer cannot take. */
  readonly passedOver: Refusal[];
}

interface PasteTarget {
  readonly layer: Layer;
  /** Null if the features are in the layer's CRS already. */
  readonly transform: Transform | null;
  /** Whether the feature that this was copied from is in the layer, which makes this its duplicate. */
  isDuplicate(feature: Clipped): boolean;
}

/** A string for a JSON field is read as JSON text, unless it comes from one. */
function convertValue(field: Field, value: Value, { source }: Clipped, from: Field | undefined): Checked | Refusal {
  const isText = typeof value === 'string' && (field.type === 'json' ? from?.type !== 'json' : isLongNumber(value));
  const exact = isText ? null : (source ? checkStoredValue : checkValue)(field, value);
  if (exact && !isRefusal(exact)) return exact;
  const text = formatValue(value);
  const normalForms: Partial<Record<Field['type'], string>> = {
    boolean: { 1: 'true', 0: 'false', t: 'true', f: 'false', yes: 'true', no: 'false' }[text.toLowerCase()],
    integer: { true: '1', false: '0' }[text],
    date: /^\d{4}-\d\d-\d\d(?=[T ])/.exec(text)?.[0],
    datetime: /^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T00:00:00Z` : undefined,
  };
  const normalized = normalForms[field.type];
  const typed = parseTypedValue(field, typeof normalized === 'string' ? normalized : text);
  return isRefusal(typed) && field.type === 'json' ? checkValue(field, value) : typed;
}

/** By name, and failing that by name in any letter case. */
function matchProperties(
  fields: readonly Field[],
  feature: Clipped,
  sourceFields: readonly Field[],
  left: { misfits: Set<string>; strays: Set<string> },
): Properties {
  const given = feature.properties;
  const names = Object.keys(given);
  const unmatched = new Set(names.filter((name) => given[name] !== null));
  const matched = fields.flatMap((field) => {
    const name =
      names.find((each) => each === field.name) ??
      names.find((each) => each.toLowerCase() === field.name.toLowerCase());
    if (name === undefined) return [];
    unmatched.delete(name);
    if (field.readOnly || (field.unique && field.generatedDefault)) return [];
    const from = field.type === 'json' ? sourceFields.find((each) => each.name === name) : undefined;
    const converted = given[name] === null ? { value: null } : convertValue(field, given[name], feature, from);
    if (isRefusal(converted)) left.misfits.add(field.name);
    return [[field.name, isRefusal(converted) ? null : converted.value]];
  });
  for (const name of unmatched) left.strays.add(name);
  return Object.fromEntries(matched);
}

function convertGeometry(geometry: Geometry | null, { layer, transform }: PasteTarget): (Geometry | null)[] | Refusal {
  if (!geometry || !layer.geometryType) return [null];
  // An arc is no longer one in another CRS.
  const placed = transform ? transformShape(segmentize(geometry), transform, crossingOf(layer)) : geometry;
  return placed ? coerce(placed, layer.geometryType) : refuse('outside_crs.paste', { crs: String(layer.crs) });
}

/** A feature of several parts becomes several in a single-part layer, and only the first keeps its unique values. */
export function pasteFeatures({ features, fields: sourceFields = [] }: Clipping, target: PasteTarget): Pasting {
  const { id: layer, fields, keyName } = target.layer;
  const changes = [] as ProposedInsert[];
  const passedOver: Refusal[] = [];
  const left = { misfits: new Set<string>(), strays: new Set<string>() };
  const withoutUnique = Object.fromEntries(fields.filter(({ unique }) => unique).map(({ name }) => [name, null]));
  for (const [place, feature] of features.entries()) {
    const { source } = feature;
    const name = source && !isDraftId(source.id) ? `Feature ${source.id}` : `Number ${place + 1} on the clipboard`;
    const geometries = convertGeometry(feature.geometry, target);
    if (isRefusal(geometries)) {
      passedOver.push(refusalAt(name, geometries));
      continue;
    }
    const parent =
      feature.original && target.isDuplicate(feature)
        ? ({ feature: feature.original, as: 'duplicate' } as const)
        : undefined;
    const properties = parent ? {} : matchProperties(fields, feature, sourceFields, left);
    for (const [at, geometry] of geometries.entries()) {
      changes.push({
        op: 'insert',
        layer,
        geometry,
        parent,
        original: source,
        optionalAs: name,
        properties: at === 0 ? properties : { ...properties, ...withoutUnique },
      });
    }
  }
  // A new feature gets a key of its own.
  const strays = [...left.strays].filter((name) => name !== keyName);
  return { changes, passedOver, misfits: [...left.misfits], strays };
}
