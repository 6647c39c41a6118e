import { unmarked, withLongNumbers } from './long-numbers.ts';

/**
 * What a field holds. Integers and decimals that a double cannot hold exactly are strings of digits, dates are
 * `YYYY-MM-DD`, and times are ISO 8601 in UTC. Each value has one spelling, so equal values compare equal.
 */
export type Value = null | boolean | number | string | readonly Value[] | { readonly [key: string]: Value };

export type Properties = Readonly<Record<string, Value>>;

/** A field may be called "constructor", so inherited members must not pass for values. */
export function propertyOf(properties: Properties, name: string): Value {
  return Object.hasOwn(properties, name) ? (properties[name] ?? null) : null;
}

export function equalValues(a: Value, b: Value): boolean {
  if (a === b) return true;
  // A long number that was saved is read back as its digits.
  if (typeof a === 'string' && typeof b === 'string') return unmarked(a) === unmarked(b);
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  const left = a as Properties;
  const right = b as Properties;
  const keys = Object.keys(left);
  return (
    keys.length === Object.keys(right).length &&
    keys.every((key) => Object.hasOwn(right, key) && equalValues(left[key], right[key]))
  );
}

/** The text that a table cell, a label or an input shows. */
export function formatValue(value: Value): string {
  if (value === null) return '';
  return typeof value === 'object' ? withLongNumbers(JSON.stringify(value)) : unmarked(String(value));
}
