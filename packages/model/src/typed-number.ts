import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { plainDecimal } from './decimal.ts';

/** `1,250` is 1.25 to some and 1250 to others. `0,250` and `1250,125` are clear. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const SEXAGESIMAL = /^([+-]?)(\d+)\s*[d°]\s*(?:(\d+(?:\.\d+)?)\s*[m'′]\s*(?:(\d+(?:\.\d+)?)\s*[s"″])?)?$/i;

export interface NumberLimits {
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
}

/** With a point for a decimal comma. `field` is what the input is called. */
export function withDecimalPoint(field: string, text: string, isWhole = false): string | Refusal {
  const plain = text.trim().replace('−', '-');
  // Nobody gives a whole number three decimals, so the point may be one of thousands.
  if (!AMBIGUOUS.test(isWhole ? plain.replace('.', ',') : plain)) return plain.replace(/^([^.,]*),(?=[^.,]*$)/, '$1.');
  const whole = plain.replace(/[.,]/, '');
  return refuse('wrong_type.ambiguous', { field, input: plain, one: whole, other: Number(plain.replace(',', '.')) });
}

/** A number for a setting or a tool. Null if nothing was typed. */
export function readTypedNumber(field: string, text: string, limits: NumberLimits = {}): number | null | Refusal {
  const plain = withDecimalPoint(field, text, limits.integer);
  if (isRefusal(plain)) return plain;
  if (plain === '') return null;
  const number = Number(plainDecimal(plain) ?? Number.NaN);
  if (!Number.isFinite(number) || (limits.integer && !Number.isInteger(number))) {
    const expects = limits.integer ? 'a whole number' : 'a number';
    return refuse('wrong_type.value', { field, expects, input: JSON.stringify(text.slice(0, 60)) });
  }
  if (limits.min !== undefined && number < limits.min) return refuse('field_rule.min', { field, min: limits.min });
  if (limits.max !== undefined && number > limits.max) return refuse('field_rule.max', { field, max: limits.max });
  return number;
}

/** Degrees, as `45.5`, `45d30m` or `45°30'15"`. Null if nothing was typed. */
export function readTypedAngle(field: string, text: string): number | null | Refusal {
  if (!/[d°]/i.test(text)) return readTypedNumber(field, text);
  const [, sign, degrees, minutes = '0', seconds = '0'] = SEXAGESIMAL.exec(text.trim().replaceAll(',', '.')) ?? [];
  if (degrees !== undefined && Number(minutes) < 60 && Number(seconds) < 60) {
    return Number(`${sign}1`) * (Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600);
  }
  const decimal = readTypedNumber(field, text.replace(/°\s*$/, ''));
  if (typeof decimal === 'number') return decimal;
  const input = JSON.stringify(text.slice(0, 60));
  return refuse('wrong_type.value', { field, expects: 'an angle like 45.5 or 45d30m15s', input });
}
