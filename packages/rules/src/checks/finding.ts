import { roundingReach } from '@metes/edits/coincidence';
import { onPlane, planeAt } from '@metes/edits/plane';
import { area, type Geometry, length, type Position, SnapIndex, vertexAt } from '@metes/geometry';
import { type Feature, type FeatureId, featureOrder, type Layer } from '@metes/model';

export const FINDING_KINDS = ['invalid', 'duplicate', 'overlap', 'gap', 'sliver', 'dangle'] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

/** A fault of one layer. Its places are in that layer's CRS. */
export interface Finding {
  /** The same whenever this fault is found. */
  readonly key: string;
  readonly kind: FindingKind;
  readonly layer: string;
  /** The features at fault or, for a gap, those around it. */
  readonly ids: readonly FeatureId[];
  /** What to show: the faulty area, feature or point. */
  readonly shape: Geometry;
  /** Like "4.2 m²". */
  readonly detail: string;
}

/** Lengths and areas are in the layer's units, or in metres if those are degrees. */
export interface CheckRules {
  readonly layer: Layer;
  readonly geographic: boolean;
  readonly unit: string;
  readonly kinds: ReadonlySet<FindingKind>;
  /** Anything larger is taken to be meant. */
  readonly largestGap: number;
  readonly largestSliver: number;
  /** A loose end this near to another line has missed it. */
  readonly dangleReach: number;
  /** Whether the other loose ends count too. */
  readonly deadEnds: boolean;
}

export type Shaped = Feature & { readonly geometry: Geometry };

export function isShaped(feature: Feature): feature is Shaped {
  return Boolean(feature.geometry?.parts.length);
}

export function isPolygonal({ geometry }: Shaped): boolean {
  return geometry.parts.every(({ kind }) => kind === 'polygon');
}

export function areaOnPlane({ geographic }: CheckRules, shape: Geometry): number {
  return area(geographic ? onPlane(planeAt(true, vertexAt(shape, 0)), shape) : shape);
}

/** A length on the ground as one in the layer's units that is at least as long, in any direction. */
export function inLayerUnits({ geographic }: CheckRules, place: Position, size: number): number {
  const [x, y] = planeAt(geographic, place).from([size, size]);
  return geographic ? Math.max(x - place[0], y - place[1]) : size;
}

/** An area that is no wider than rounding makes it is none. */
export function hasWidth({ geographic }: CheckRules, shape: Geometry): boolean {
  return area(shape) > length(shape) * roundingReach(geographic);
}

export function measured(value: number, unit: string): string {
  return `${value.toLocaleString('en', value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 })} ${unit}`;
}

/** `place` tells apart several faults of one kind among the same features. */
export function finding(
  { layer }: CheckRules,
  kind: FindingKind,
  features: readonly Feature[],
  shape: Geometry,
  detail: string,
  place = '',
): Finding {
  const ids = features.toSorted(featureOrder([], [])).map(({ id }) => id);
  return { key: JSON.stringify([layer.id, kind, ids, place]), kind, layer: layer.id, ids, shape, detail };
}

export function indexOf(features: readonly Shaped[]): SnapIndex<Shaped> {
  return new SnapIndex(features.map((feature) => [feature, feature.geometry]));
}
