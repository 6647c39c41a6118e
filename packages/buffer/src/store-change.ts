import { equalGeometries, formatWkb, type Geometry, vertexCount } from '@metes/geometry';
import {
  type Change,
  diffGeometry,
  equalValues,
  type Feature,
  type FeatureId,
  featureKey,
  propertyOf,
} from '@metes/model';
import type { GeometrySource, GeometryStep, StoredChange } from './entry.ts';

/** A feature as the author of an edit sees it, and where its geometry comes from. */
interface Seen {
  readonly feature: Feature;
  readonly source: GeometrySource;
}

/** Leaves the member out where there are none. */
export function descent(parents: readonly FeatureId[] = []): { parents?: readonly FeatureId[] } {
  return parents.length > 0 ? { parents } : {};
}

function combine(first: Change, second: Change): Change | null {
  if (second.op === 'delete') return first.op === 'insert' ? null : second;
  if (first.op === 'delete' || second.op === 'insert') return first;
  const properties = { ...first.properties, ...second.properties };
  const sum = { ...first, properties, ...descent([...(first.parents ?? []), ...(second.parents ?? [])]) };
  return second.geometry === undefined ? sum : { ...sum, geometry: second.geometry };
}

/** One change per feature, with the effect of all of them in order. */
export function combineChanges(changes: readonly Change[]): Change[] {
  const combined = new Map<string, Change>();
  for (const change of changes) {
    const key = featureKey(change.layer, change.id);
    const earlier = combined.get(key);
    const sum = earlier ? combine(earlier, change) : change;
    if (sum) combined.set(key, sum);
    else combined.delete(key);
  }
  return [...combined.values()];
}

function geometryStep({ feature, source: from }: Seen, after: Geometry | null): GeometryStep {
  const patch = feature.geometry && after && diffGeometry(feature.geometry, after);
  const inserted = patch?.flatMap(({ splices }) => splices).reduce((sum, { insert }) => sum + insert.length, 0) ?? 0;
  // WKB is the tighter encoding once most vertices are new.
  return patch && inserted * 2 < vertexCount(after) ? { from, patch } : { from, wkb: after && formatWkb(after) };
}

export function storeInsert({
  layer,
  id,
  geometry,
  properties,
  parents,
  original,
}: Change & { op: 'insert' }): StoredChange {
  return {
    op: 'insert',
    layer,
    id,
    wkb: geometry && formatWkb(geometry),
    fields: Object.entries(properties),
    ...descent(parents),
    ...(original && { original: { layer: original.layer, id: original.id } }),
  };
}

/** Null if the change leaves the feature as it is. */
export function storeChange(change: Exclude<Change, { op: 'insert' }>, seen: Seen): StoredChange | null {
  const { id, version, geometry, properties } = seen.feature;
  const feature = { layer: change.layer, id, version };
  const saw = { ...properties, ...change.seen };
  if (change.op === 'delete') return { op: 'delete', ...feature, from: seen.source, fields: Object.entries(saw) };
  const fields = Object.entries(change.properties ?? {})
    .map(([name, value]) => [name, value, propertyOf(saw, name)] as const)
    .filter(([name, value, old]) => !equalValues(value, old) && !equalValues(value, propertyOf(properties, name)));
  const update = { op: 'update', ...feature, fields, ...descent(change.parents) } as const;
  if (change.geometry !== undefined && !equalGeometries(change.geometry, geometry)) {
    return { ...update, geometry: geometryStep(seen, change.geometry) };
  }
  return fields.length > 0 || update.parents ? update : null;
}
