import type { Driver, Scene } from '@metes/editor/driver';
import {
  area,
  coverageGaps,
  distance,
  formatWkt,
  fromParts,
  type Geometry,
  intersection,
  isValid,
  nearestOnSegment,
  type Position,
  samePlace,
  segmentsOf,
} from '@metes/geometry';
import { isRefusal } from '@metes/refusals';
import { drive } from './drive.ts';

/** Where and how a block of parcels is stored. */
interface Ground {
  readonly crs: string;
  readonly mapCrs: string;
  readonly origin: Position;
  readonly unitsPerMetre: number;
  readonly decimals: number;
  readonly precision?: number;
  /** The boundaries that run across the block are arcs. */
  readonly curved?: boolean;
}

/** A place as metres along and across the block. */
type Local = readonly [along: number, across: number];

/** Three lots by two, each 20 m by 30 m and turned by `degrees`. Every side has two vertices between its corners. */
export class Block {
  readonly user: Driver;
  readonly #ground: Ground;
  readonly #radians: number;

  constructor(ground: Ground, degrees: number, snapping: Scene['snapping']) {
    this.#ground = ground;
    this.#radians = (degrees * Math.PI) / 180;
    const features = [0, 30].flatMap((v) => [0, 20, 40].map((u) => formatWkt(this.#lot(u, v))));
    const { crs, mapCrs, curved, precision = null } = ground;
    const geometryType = curved ? 'MULTISURFACE' : 'MULTIPOLYGON';
    this.user = drive({ lots: { geometryType, crs, precision, features } }, { mapCrs, snapping });
    this.user.look(this.onMap([30, 30]), 0.02);
  }

  stored([along, across]: Local): Position {
    const { origin, unitsPerMetre, decimals, curved } = this.#ground;
    // A circle of 120 m through the corners.
    const u = curved ? along + Math.sqrt(120 ** 2 - (across - 30) ** 2) - 120 : along;
    const cos = Math.cos(this.#radians);
    const sin = Math.sin(this.#radians);
    const at = (start: number, metres: number): number => Number((start + metres * unitsPerMetre).toFixed(decimals));
    return [at(origin[0], u * cos - across * sin), at(origin[1], u * sin + across * cos)];
  }

  onMap(place: Local): Position {
    return this.user.editor.project.transform(this.#ground.crs, this.#ground.mapCrs)(this.stored(place));
  }

  /** Takes each place's two numbers in turn. */
  click(...numbers: readonly number[]): Driver {
    for (let i = 0; i < numbers.length; i += 2) this.user.clicks(this.onMap([numbers[i], numbers[i + 1]]));
    return this.user;
  }

  shapes(): Geometry[] {
    return this.user.features().flatMap(({ geometry }) => geometry ?? []);
  }

  /** In square metres, to the nearest tenth. */
  area(): number {
    const sum = this.shapes().reduce((total, shape) => total + area(shape), 0);
    return Math.round((sum / this.#ground.unitsPerMetre ** 2) * 10) / 10;
  }

  #lot(u: number, v: number): Geometry {
    const along = [0, 7, 13];
    const across = this.#ground.curved ? [0, 15] : [0, 11, 19];
    const ring: Local[] = [
      ...along.map((step): Local => [u + step, v]),
      ...across.map((step): Local => [u + 20, v + step]),
      ...along.map((step): Local => [u + 20 - step, v + 30]),
      ...across.map((step): Local => [u, v + 30 - step]),
      [u, v],
    ];
    const path = { points: ring.map((place) => this.stored(place)), ...(this.#ground.curved && { arcs: [4, 9] }) };
    return fromParts([{ kind: 'polygon', paths: [path] }], 'XY', 'MULTIPOLYGON');
  }
}

/** The vertices of `shape` that come within `reach` of an edge of `other` without being one of its ends. */
export function nearMisses(shape: Geometry, other: Geometry, reach: number): Position[] {
  const edges = segmentsOf(other);
  const misses = (p: Position): boolean =>
    edges.some(
      (edge) => !samePlace(p, edge.start) && !samePlace(p, edge.end) && distance(nearestOnSegment(edge, p), p) < reach,
    );
  return segmentsOf(shape)
    .map(({ start }) => start)
    .filter(misses);
}

/** What a surveyor would hold against a coverage. Slivers and spikes have a vertex beside an edge of their own. */
export function coverageFaults(shapes: readonly Geometry[], reach: number): string[] {
  const gaps = coverageGaps(shapes);
  const faults = isRefusal(gaps) || gaps.length > 0 ? ['gap'] : [];
  for (const [i, shape] of shapes.entries()) {
    if (!isValid(shape)) faults.push(`${i} is invalid`);
    if (intersection(shape, shapes.slice(0, i))) faults.push(`${i} overlaps`);
    if (nearMisses(shape, shape, reach).length > 0) faults.push(`${i} has a hairline`);
  }
  return faults;
}
