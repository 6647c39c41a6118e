import { area, type Geometry, length } from '@metes/geometry';
import { type Field, type Properties, propertyOf, type Value } from '@metes/model';
import type { Parentage, Shaping } from './proposal.ts';

/** The area, or failing that the length. */
export function sizeOf(geometry: Geometry | null): number {
  return geometry ? area(geometry) || length(geometry) : 0;
}

/** The part of a parent's number that falls to `piece`, by area or length. */
function shareOf(field: Field, value: Value, parent: Geometry | null, piece: Geometry | null): Value {
  const whole = sizeOf(parent);
  if (value === null || whole === 0 || (field.type !== 'integer' && field.type !== 'real')) return value;
  const share = (Number(value) * sizeOf(piece)) / whole;
  return field.type === 'integer' ? Math.round(share) : share;
}

/**
 * The values of a feature made from another. A key, a unique value or a computed one is never copied. A field
 * that is left out gets its default when the feature is saved.
 */
export function inheritProperties(fields: readonly Field[], parent: Parentage, geometry: Geometry | null): Properties {
  const inherit = (field: Field): [string, Value][] => {
    if (field.readOnly) return [];
    if (field.unique) return field.generatedDefault ? [] : [[field.name, null]];
    const policy = (parent.as === 'split' ? field.splitPolicy : field.duplicatePolicy) ?? 'duplicate';
    if (policy === 'default') return field.default == null ? [] : [[field.name, field.default]];
    const value = policy === 'unset' ? null : propertyOf(parent.feature.properties, field.name);
    return [[field.name, policy === 'ratio' ? shareOf(field, value, parent.feature.geometry, geometry) : value]];
  };
  return Object.fromEntries(fields.flatMap(inherit));
}

/** What a step names, over what it inherits. */
export function writtenProperties(step: Shaping['step'], fields: readonly Field[]): Properties {
  const inherited = step.op === 'insert' && step.parent && inheritProperties(fields, step.parent, step.geometry);
  return { ...inherited, ...step.properties };
}
