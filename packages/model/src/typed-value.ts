/*
 * Between a value and the text that a person reads and types. A typed text is good, empty or broken: it gives a value,
 * null or a refusal, and a broken one never passes for an empty one. `readTyped` is the inverse of `typedText`.
 */

import { isRefusal, type Refusal } from '@metes/refusals';
import type { Field } from './field.ts';
import { type Checked, parseTypedValue } from './field-rules.ts';
import type { Layer } from './layer.ts';
import { withLongNumbers } from './long-numbers.ts';
import { withDecimalPoint } from './typed-number.ts';
import { readTypedDate, readTypedTime, shownTime } from './typed-time.ts';
import { formatValue, type Value } from './value.ts';

/** A value as every form, table, label and list shows it. `field` is missing where it has been dropped since. */
export function shownValue(field: Pick<Field, 'type'> | undefined, value: Value): string {
  return field?.type === 'datetime' && typeof value === 'string' ? shownTime(value) : formatValue(value);
}

/** What an input holds for a value. It is the shown text, except that a JSON string has its quotes. */
export function typedText(field: Field, value: Value): string {
  return field.type === 'json' && typeof value === 'string'
    ? withLongNumbers(JSON.stringify(value))
    : shownValue(field, value);
}

/** In the spelling that files and the API use. */
function respelled({ name, type, required }: Field, text: string): string | Refusal {
  const trimmed = text.trim();
  if (type === 'text') return required && trimmed === '' ? '' : text;
  if (trimmed === '') return '';
  if (type === 'date') return readTypedDate(name, trimmed);
  if (type === 'datetime') return readTypedTime(name, trimmed);
  if (type === 'boolean') return trimmed.replace(/^(yes|y|t|1)$/i, 'true').replace(/^(no|n|f|0)$/i, 'false');
  return type === 'json' ? trimmed : withDecimalPoint(name, trimmed, type === 'integer');
}

const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** Whether an input that began with `value` still says the same. Inputs turn every line end into a line feed. */
export function isAsShown(field: Field, value: Value, text: string): boolean {
  return withLineFeeds(text) === withLineFeeds(typedText(field, value));
}

/** Reads what a person typed, by the field's type and rules. Typed over `was`, a text keeps that one's line ends. */
export function readTyped(field: Field, text: string, was: Value = null): Checked | Refusal {
  if (was !== null && isAsShown(field, was, text)) return { value: was };
  const plain = respelled(field, text);
  if (isRefusal(plain)) return plain;
  const hadReturns = field.type === 'text' && typeof was === 'string' && /\r\n/.test(was) && !/(?<!\r)\n/.test(was);
  return parseTypedValue(field, hadReturns ? withLineFeeds(plain).replaceAll('\n', '\r\n') : plain);
}

/** The value of a layer's field by name, for where a style or a change names it. */
export function shownProperty(
  layer: Pick<Layer, 'fields'> | undefined,
  name: string | undefined,
  value: Value,
): string {
  return shownValue(
    layer?.fields.find((field) => field.name === name),
    value,
  );
}
