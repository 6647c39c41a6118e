import type { Box, Position } from '@metes/geometry';
import { type Refusal, refuse } from '@metes/refusals';
import { createConversion, projectionOf } from './conversion.ts';
import type { CrsDefinition } from './definition.ts';
import type { Operation } from './shifter.ts';

/** In metres. A conversion that may be further off says so. */
const GOOD_ENOUGH = 1;
const BOX_STEPS = 4;

/** Why a CRS cannot be converted to any other, or null. */
export function projectionRefusal(crs: CrsDefinition): Refusal | null {
  if (projectionOf(crs)) return null;
  const projection = /\+proj=(\S+)/.exec(crs.proj4)?.[1];
  if (projection) return refuse('unconvertible_crs.projection', { crs: crs.code, projection });
  return refuse('unconvertible_crs.site', { crs: crs.name === crs.code ? crs.code : `${crs.code} (${crs.name})` });
}

/** Why nothing can be converted between the two, or null. */
export function conversionRefusal(from: CrsDefinition, to: CrsDefinition): Refusal | null {
  return from.code === to.code ? null : (projectionRefusal(from) ?? projectionRefusal(to));
}

/** Places that stand for all of a box. */
export function placesIn([left, bottom, right, top]: Box): Position[] {
  const shares = Array.from({ length: BOX_STEPS + 1 }, (_, step) => step / BOX_STEPS);
  return shares.flatMap((across) => shares.map((up) => [left + (right - left) * across, bottom + (top - bottom) * up]));
}

/** Gathers how places are converted, one by one. */
export class AccuracyTally {
  readonly #from: CrsDefinition;
  readonly #to: CrsDefinition;
  /** The least accurate use of each. */
  readonly #used = new Map<string, Operation>();

  constructor(from: CrsDefinition, to: CrsDefinition, places: Iterable<Position> = []) {
    this.#from = from;
    this.#to = to;
    for (const place of places) this.add(place);
  }

  add(place: Position): void {
    const operation = createConversion(this.#from, this.#to).operationAt(place);
    const known = operation && this.#used.get(operation.name);
    if (operation && (!known || (operation.accuracy ?? 0) > (known.accuracy ?? 0)))
      this.#used.set(operation.name, operation);
  }

  /** The least accurate first. */
  operations(): Operation[] {
    return [...this.#used.values()].sort((a, b) => (b.accuracy ?? 1e9) - (a.accuracy ?? 1e9));
  }

  /** Null if all of them are good to a metre. */
  doubt(): Refusal | null {
    const poor = this.operations().filter(({ accuracy }) => accuracy === null || accuracy > GOOD_ENOUGH);
    if (poor.length === 0) return null;
    const [{ name: operation, accuracy }] = poor;
    const ends = { from: this.#from.code, to: this.#to.code, operation };
    const doubt =
      accuracy === null
        ? refuse('inexact_conversion.unknown', ends)
        : refuse('inexact_conversion.stated', { ...ends, metres: Math.ceil(accuracy * 10) / 10 });
    const grids = [...new Set(poor.flatMap(({ better }) => better?.grids ?? []))];
    if (grids.length === 0) return doubt;
    return refuse('inexact_conversion.grid', { cause: doubt.reason, grids: grids.join(' and ') });
  }
}

/** Why converting these places may be off by more than a metre, or null. */
export function conversionDoubt(from: CrsDefinition, to: CrsDefinition, places: Iterable<Position>): Refusal | null {
  return from.code === to.code ? null : new AccuracyTally(from, to, places).doubt();
}
