import { isRefusal, type Refusal } from '@metes/refusals';
import { formatWkt, type Geometry, parseWkt } from '../index.ts';
import { conforms } from './conforms.ts';

/** The result of an operation that must not decline. */
export function accepted<T>(result: T | Refusal | null): T {
  if (result === null || isRefusal(result)) throw new Error(`Expected a result, but got ${JSON.stringify(result)}`);
  return result;
}

export function wkt(text: string): Geometry {
  return accepted(parseWkt(text));
}

/** A result as text to compare: WKT rounded to nine decimals, a refusal's code, or `null`. */
export function shown(result: Geometry | Refusal | null): string | null {
  if (result === null || isRefusal(result)) return result?.code ?? null;
  return formatWkt(result).replace(/-?[\d.]+(e[-+]?\d+)?/g, (number) => `${Number(Number(number).toFixed(9)) + 0}`);
}

/** `expected` if the result has its shape, Z and M, whatever the order of rings and vertices. Otherwise `shown`. */
export function shownLike(result: Geometry | Refusal | null, expected: string): string | null {
  const geometry = shown(result);
  return conforms({ geometry }, { geometry: expected }, 'shape', 1e-6) ? expected : geometry;
}

export const SQUARE = wkt('POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))');
