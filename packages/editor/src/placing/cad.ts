import { bearing, distance, type Position, type Segment } from '@metes/geometry';
import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { Project } from '../project.ts';
import type { Placed } from './placed.ts';

export const CAD_FIELDS = ['d', 'a', 'x', 'y', 'z', 'm'] as const;
export type CadField = (typeof CAD_FIELDS)[number];

interface CadLock {
  /** Null while unlocked. Angles are degrees, counter-clockwise from east. */
  readonly value: number | null;
  /** It stays locked after a point is placed. */
  readonly continuous: boolean;
  /** To the last point or, for the angle, the last segment. */
  readonly relative: boolean;
}

export type Alignment = 'parallel' | 'perpendicular';

const RESTING_PIXELS = 12;

const FREE: CadLock = { value: null, continuous: false, relative: false };

/** Between -180 and 180. */
function wrapDegrees(degrees: number): number {
  return degrees - 360 * Math.ceil((degrees - 180) / 360);
}

/** The state of the Advanced Digitizing panel. Distances and coordinates are in the map CRS. */
export class Cad {
  readonly enabled = signal(false);
  readonly locks = signal<Readonly<Record<CadField, CadLock>>>({
    d: FREE,
    a: FREE,
    x: FREE,
    y: FREE,
    z: FREE,
    m: FREE,
  });
  /** Clicks then give reference points instead of vertices. */
  readonly construction = signal(false);
  /** Those since the last real point. */
  readonly constructionPoints = signal<readonly Placed[]>([]);
  /** The next click picks the segment to align with. */
  readonly alignment = signal<Alignment | null>(null);
  /** The segment that the locked angle came from. */
  readonly reference = signal<Segment | null>(null);
  /** A new object each time that a key asks the panel to focus a field, perhaps with a text begun. */
  readonly focus = signal<{ readonly field: CadField; readonly text?: string } | null>(null);
  /** Why it cannot work in this map CRS. */
  readonly unavailable: ReadonlySignal<string | null>;
  readonly active: ReadonlySignal<boolean> = computed(() => this.enabled.value && !this.unavailable.value);
  /** The angle was given for the next point, and is not left over from the last. */
  readonly #angleIsFresh = signal(false);
  readonly #project: Project;
  constructor(project: Project) {
    this.#project = project;
    this.unavailable = computed(() => {
      const { geographic, code } = project.crs(project.mapCrs.value);
      if (!geographic) return null;
      return `The map is in degrees (${code}), which distances and angles cannot be drawn in. Switch it to a projected CRS.`;
    });
  }

  change(field: CadField, change: Partial<CadLock>): void {
    const locks = this.locks.peek();
    this.locks.value = { ...locks, [field]: { ...locks[field], ...change } };
    if (field === 'a' && (change.value !== undefined || change.relative !== undefined)) this.reference.value = null;
    if (field === 'a' && change.value !== undefined) this.#angleIsFresh.value = change.value !== null;
  }

  /** A typed angle leads where it says. The pointer picks the side of a continuous one, or of a parallel or perpendicular. */
  choosesSide(pointer: Position, last: Position): boolean {
    if (this.#angleIsFresh.value && !this.reference.value) return false;
    return distance(last, pointer) > this.#project.pixels(RESTING_PIXELS);
  }

  /** Whether the next click is steered by more than the pointer. */
  isSteering(): boolean {
    const locked = CAD_FIELDS.some((field) => this.locks.value[field].value !== null);
    return this.active.value && (locked || this.construction.value || this.alignment.value !== null);
  }

  /** Locks the angle along or across a segment, as `alignment` asks. */
  align(segment: Segment, previous: readonly Placed[]): void {
    const direction = bearing(segment.start, segment.end) + (this.alignment.peek() === 'perpendicular' ? 90 : 0);
    this.change('a', { value: this.angleValue(direction, previous.at(-2), previous.at(-1)) });
    this.reference.value = segment;
    this.alignment.value = null;
  }

  /** Releases the locks that are not continuous. Distance and angle wait until there was a point to start from. */
  pointPlaced(hadOrigin: boolean): void {
    if (hadOrigin) this.#angleIsFresh.value = false;
    for (const field of CAD_FIELDS) {
      const used = hadOrigin || (field !== 'd' && field !== 'a');
      if (used && !this.locks.peek()[field].continuous) this.change(field, { value: null });
    }
  }

  /** Drops locks and construction, and keeps the modes of each field. False if there was nothing to drop. */
  reset(): boolean {
    const locked = CAD_FIELDS.filter((field) => this.locks.peek()[field].value !== null);
    const constructing = this.construction.peek() || this.constructionPoints.peek().length > 0;
    if (locked.length === 0 && !constructing && !this.alignment.peek()) return false;
    for (const field of locked) this.change(field, { value: null });
    this.construction.value = false;
    this.constructionPoints.value = [];
    this.alignment.value = null;
    return true;
  }

  /** What the panel shows for a point, given those before it. Null where there is nothing to measure from. */
  read(placed: Placed, previous: readonly Placed[]): Record<CadField, number | null> {
    const locks = this.locks.value;
    const before = previous.at(-2);
    const last = previous.at(-1);
    const from = (field: CadField, value: number | undefined, origin: number | undefined): number | null =>
      value === undefined ? null : value - (locks[field].relative ? (origin ?? 0) : 0);
    return {
      d: last ? distance(last.map, placed.map) : null,
      a: last ? this.angleValue(bearing(last.map, placed.map), before, last) : null,
      x: from('x', placed.map[0], last?.map[0]),
      y: from('y', placed.map[1], last?.map[1]),
      z: from('z', placed.z, last?.z),
      m: from('m', placed.m, last?.m),
    };
  }

  /** The value of the angle field that means this direction. */
  angleValue(direction: number, before: Placed | undefined, last: Placed | undefined): number {
    return wrapDegrees(direction - (this.locks.value.a.relative && before && last ? bearing(before.map, last.map) : 0));
  }
}
