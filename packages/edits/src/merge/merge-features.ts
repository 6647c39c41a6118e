import { bounds, type Geometry, growBox, merge, SnapIndex, throughCorners } from '@metes/geometry';
import {
  counted,
  type Delete,
  equalValues,
  type Feature,
  type Field,
  isDraftId,
  type Layer,
  type Properties,
  propertyOf,
  type Value,
} from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { holdsSeveralParts } from '../feature-changes.ts';
import { sizeOf } from '../inherit-properties.ts';
import type { Proposal } from '../proposal.ts';
import { hasPolygon } from '../tolerance.ts';
import { AGGREGATES, type AggregateName, aggregate, aggregatesFor } from './aggregates.ts';

/** Where a field of a merged feature gets its value. A feature is named by its place in the list. */
export type MergeRule = AggregateName | 'default' | 'skip' | `feature:${number}`;

/** The index of the feature that keeps its key: the largest, and a stored one before any that is new. */
export function survivorOf(features: readonly Feature[]): number {
  const ranked = features.map(({ id, geometry }, at) => ({ at, isNew: Number(isDraftId(id)), size: sizeOf(geometry) }));
  return ranked.sort((a, b) => a.isNew - b.isNew || b.size - a.size)[0].at;
}

/**
 * By the field's merge policy. Without one, its default settles a disagreement, and otherwise the largest feature does.
 * A policy is for features that become one: with `keepsFeatures`, each keeps its own value where the field has one.
 */
export function initialRule(field: Field, features: readonly Feature[], keepsFeatures = false): MergeRule {
  const sizes = features.map(({ geometry }) => sizeOf(geometry));
  const largest = sizes.reduce((best, size, at) => (size > sizes[best] ? at : best), 0);
  if (keepsFeatures) return (field.mergePolicy ?? 'largest') === 'largest' ? `feature:${largest}` : 'skip';
  const values = features.map(({ properties }) => propertyOf(properties, field.name));
  const disagree = values.some((value) => !equalValues(value, values[0]));
  const policy = field.mergePolicy ?? (field.default != null && disagree && !field.unique ? 'default' : 'largest');
  if (policy === 'default') return policy;
  if (policy === 'unset') return 'skip';
  if (policy !== 'largest' && aggregatesFor(field).includes(policy)) return policy;
  return `feature:${field.unique || field.readOnly ? survivorOf(features) : largest}`;
}

export function valueByRule(rule: MergeRule, field: Field, features: readonly Feature[]): Value {
  if (rule === 'skip') return null;
  if (rule === 'default') return field.default ?? null;
  if (rule in AGGREGATES) return aggregate(rule as AggregateName, field, features);
  return propertyOf(features[Number(rule.split(':')[1])].properties, field.name);
}

/** The fields that a merge may write. Features that stay apart cannot share a unique value. */
export function mergeableFields({ fields }: Layer, keepsFeatures: boolean): Field[] {
  return fields.filter(({ readOnly, unique }) => !readOnly && !(keepsFeatures && unique));
}

/** What the policies give. Features that stay apart keep their own values in a field that is skipped. */
export function mergedValues(layer: Layer, features: readonly Feature[], keepsFeatures = false): Properties {
  const values = mergeableFields(layer, keepsFeatures).flatMap((field) => {
    const rule = initialRule(field, features, keepsFeatures);
    return keepsFeatures && rule === 'skip' ? [] : [[field.name, valueByRule(rule, field, features)]];
  });
  return Object.fromEntries(values);
}

export function differing(values: Properties, { properties }: Feature): Properties {
  return Object.fromEntries(
    Object.entries(values).filter(([name, value]) => !equalValues(value, propertyOf(properties, name))),
  );
}

/** A corner that was rounded off its neighbour's edge would leave a hairline hole, or keep the two apart. */
function snappedTogether(shapes: readonly Geometry[], reach: number): Geometry[] {
  const index = new SnapIndex(shapes.entries());
  return shapes.map((shape, at) => {
    const box = hasPolygon(shape) && bounds(shape);
    const others = box ? index.keysIn(growBox(box, reach), (other) => other !== at) : [];
    return throughCorners(
      shape,
      others.map((other) => shapes[other]),
      reach,
    );
  });
}

/** Polygons join where a corner of one is within `reach` of an edge of another. */
export function proposeMerge(
  layer: Layer,
  features: readonly Feature[],
  values: Properties,
  reach = 0,
  survivor = features[survivorOf(features)],
): Proposal | Refusal {
  const others = features.filter((feature) => feature !== survivor);
  const shapes = [survivor, ...others].flatMap(({ geometry }) => geometry ?? []);
  const geometry = shapes.length > 0 ? merge(snappedTogether(shapes, reach)) : undefined;
  if (isRefusal(geometry)) return geometry;
  if (geometry && geometry.parts.length > 1 && !holdsSeveralParts(layer)) {
    return refuse('single_part_layer.merge', { layer: layer.name, count: geometry.parts.length });
  }
  return {
    label: `Merge ${counted(features.length, 'feature')}`,
    changes: [
      ...others.map(({ id }): Delete => ({ op: 'delete', layer: layer.id, id })),
      {
        op: 'update',
        layer: layer.id,
        id: survivor.id,
        geometry,
        exact: true,
        parents: others.map(({ id }) => id),
        properties: differing(values, survivor),
      },
    ],
  };
}

export function proposeMergeAttributes(layer: Layer, features: readonly Feature[], values: Properties): Proposal {
  return {
    label: `Merge attributes of ${counted(features.length, 'feature')}`,
    changes: features.map((feature) => ({
      op: 'update',
      layer: layer.id,
      id: feature.id,
      properties: differing(values, feature),
    })),
  };
}
