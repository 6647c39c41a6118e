import type { Position } from '../core/geometry.ts';

/** A map keyed by x and y that builds no strings, since most lookups are misses among very many vertices. */
export class PlaceMap<T> {
  private readonly columns = new Map<number, Map<number, T>>();

  get(place: Position): T | undefined {
    return this.columns.get(place[0])?.get(place[1]);
  }

  set(place: Position, value: T): T {
    const column = this.columns.get(place[0]);
    if (column) column.set(place[1], value);
    else this.columns.set(place[0], new Map<number, T>().set(place[1], value));
    return value;
  }
}
