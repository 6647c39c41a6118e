import { coerce, type Geometry, segmentize } from '@metes/geometry';
import {
  checkValue,
  type Field,
  formatValue,
  type Layer,
  type Properties,
  parseTypedValue,
  type Transform,
  transformGeometry,
  type Value,
} from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { ProposedInsert } from '../proposal.ts';
import type { Clipped } from './clipping.ts';

export interface Pasting {
  readonly changes: ProposedInsert[];
  /** The fields that could not take some pasted value, which is then left empty. */
  readonly misfits: string[];
}

interface PasteTarget {
  readonly layer: Layer;
  /** Null if the features are in the layer's CRS already. */
  readonly transform: Transform | null;
  /** Whether the feature that this was copied from is in the layer, which makes this its duplicate. */
  isDuplicate(feature: Clipped): boolean;
}

function convertValue(field: Field, value: Value): ReturnType<typeof checkValue> {
  const exact = field.type === 'json' && typeof value === 'string' ? null : checkValue(field, value);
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

/** By name, and failing that by name in any letter case. What has no field is dropped. */
function matchProperties(fields: readonly Field[], given: Properties, misfits: Set<string>): Properties {
  const names = Object.keys(given);
  const matched = fields.flatMap((field) => {
    const name =
      names.find((each) => each === field.name) ??
      names.find((each) => each.toLowerCase() === field.name.toLowerCase());
    if (name === undefined || field.readOnly || (field.unique && field.generatedDefault)) return [];
    const converted = given[name] === null ? { value: null } : convertValue(field, given[name]);
    if (isRefusal(converted)) misfits.add(field.name);
    return [[field.name, isRefusal(converted) ? null : converted.value]];
  });
  return Object.fromEntries(matched);
}

function convertGeometry(geometry: Geometry | null, { layer, transform }: PasteTarget): (Geometry | null)[] | Refusal {
  if (!geometry || !layer.geometryType) return [null];
  // An arc is no longer one in another CRS.
  const placed = transform ? transformGeometry(segmentize(geometry), transform) : geometry;
  return placed ? coerce(placed, layer.geometryType) : refuse('outside_crs.paste', { crs: String(layer.crs) });
}

/** A feature of several parts becomes several in a single-part layer, and only the first keeps its unique values. */
export function pasteFeatures(features: readonly Clipped[], target: PasteTarget): Pasting | Refusal {
  const { id: layer, fields } = target.layer;
  const changes = [] as ProposedInsert[];
  const misfits = new Set<string>();
  const withoutUnique = Object.fromEntries(fields.filter(({ unique }) => unique).map(({ name }) => [name, null]));
  for (const feature of features) {
    const geometries = convertGeometry(feature.geometry, target);
    if (isRefusal(geometries)) return geometries;
    const parent =
      feature.original && target.isDuplicate(feature)
        ? ({ feature: feature.original, as: 'duplicate' } as const)
        : undefined;
    const properties = parent ? {} : matchProperties(fields, feature.properties, misfits);
    for (const [at, geometry] of geometries.entries()) {
      changes.push({
        op: 'insert',
        layer,
        geometry,
        parent,
        properties: at === 0 ? properties : { ...properties, ...withoutUnique },
      });
    }
  }
  return { changes, misfits: [...misfits] };
}
