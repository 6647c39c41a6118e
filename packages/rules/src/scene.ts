import { onPlane, planeAt } from '@metes/edits/plane';
import {
  area,
  type Box,
  type Geometry,
  length,
  type Position,
  segmentize,
  vertexAt,
  withLayout,
} from '@metes/geometry';
import {
  checkFilter,
  counted,
  type Feature,
  type FeatureId,
  featureOrder,
  fieldsWithKey,
  matchesFilter,
  transformBox,
  transformGeometry,
} from '@metes/model';
import type { Binding } from './binding.ts';
import type { Breach } from './breach.ts';
import { type BoxNeed, type Ground, isShaped, type Shaped } from './ground.ts';
import { boxOfShape, extentOf } from './shapes.ts';
import { checked, Unchecked } from './unchecked.ts';

export const byId = featureOrder([], []);

function measured(value: number, unit: string): string {
  const digits = value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 };
  return `${value.toLocaleString('en', digits)} ${unit}`;
}

/** What a rule's type says of a breach. Without a `size` and an `amount`, those of the shape count. */
export interface Fault extends Partial<Pick<Breach, 'size' | 'amount' | 'spot' | 'miss'>> {
  readonly ids: readonly FeatureId[];
  /** Of the layer that the rule names. */
  readonly other?: FeatureId;
  readonly shape: Geometry;
}

/** The ground as one rule sees it: the features that count, in the CRS of its own layer. */
export class Scene {
  readonly binding: Binding;
  readonly #ground: Ground;
  readonly #matches: (feature: Feature) => boolean;
  readonly #converted = new WeakMap<Shaped, Shaped>();

  constructor(binding: Binding, ground: Ground) {
    const { rule, layer, other } = binding;
    if (rule.layer !== undefined && rule.layer !== other.id) throw new Unchecked(`The layer "${rule.layer}" is gone.`);
    const fields = fieldsWithKey(layer);
    this.binding = binding;
    this.#ground = ground;
    this.#matches = rule.filter ? matchesFilter(checked(checkFilter(rule.filter, fields)), fields) : () => true;
  }

  get spansLayers(): boolean {
    return this.binding.other !== this.binding.layer;
  }

  counts(feature: Feature | undefined): feature is Shaped {
    return isShaped(feature) && this.#matches(feature);
  }

  /** A box of the rule's own layer, for that or for the one that it names. */
  need(side: 'own' | 'others', box: Box): BoxNeed[] {
    const { layer, other, toOther } = this.binding;
    const there = side === 'own' ? box : transformBox(box, toOther);
    return there ? [{ layer: side === 'own' ? layer.id : other.id, box: there }] : [];
  }

  preload(needs: readonly BoxNeed[]): Promise<void> {
    return this.#ground.preload(needs);
  }

  async own(box: Box): Promise<Shaped[]> {
    return (await this.#ground.near(this.binding.layer, box)).filter(this.#matches);
  }

  async ownUpTo(box: Box, most: number): Promise<Shaped[] | null> {
    return (await this.#ground.upTo(this.binding.layer, box, most))?.filter(this.#matches) ?? null;
  }

  /** Of the layer that the rule names, or else of its own. */
  async others(box: Box): Promise<Shaped[]> {
    if (!this.spansLayers) return this.own(box);
    const [need] = this.need('others', box);
    const features = need ? await this.#ground.near(this.binding.other, need.box) : [];
    return features.map((feature) => this.fromOther(feature));
  }

  /** The `others` within reach of a feature, which is not among them. */
  async around(feature: Shaped, reach = this.binding.tolerance): Promise<Shaped[]> {
    const near = await this.others(boxOfShape(feature.geometry, reach));
    return this.spansLayers ? near : near.filter(({ id }) => id !== feature.id);
  }

  fromOther(feature: Shaped): Shaped {
    const { layer, other, fromOther } = this.binding;
    if (layer.crs === other.crs) return feature;
    const known = this.#converted.get(feature);
    if (known) return known;
    // An arc stays one in another projection, but not in degrees.
    const isRound = !this.binding.geographic && !this.binding.isOtherGeographic;
    const geometry = transformGeometry(isRound ? feature.geometry : segmentize(feature.geometry), fromOther);
    if (!geometry) throw new Unchecked(`Feature ${feature.id} of "${other.name}" lies outside ${layer.crs}.`);
    const result = { ...feature, geometry };
    this.#converted.set(feature, result);
    return result;
  }

  /** In the unit of the rule's sizes. */
  onPlane(shape: Geometry): Geometry {
    return onPlane(planeAt(this.binding.geographic, vertexAt(shape, 0)), shape);
  }

  distance(from: Position, to: Position): number {
    const [x, y] = planeAt(this.binding.geographic, from).to(to);
    return this.binding.geographic ? Math.hypot(x, y) : Math.hypot(x - from[0], y - from[1]);
  }

  lengthText(size: number): string {
    return measured(size, this.binding.unit);
  }

  breach({ ids, other, shape, spot, miss, ...given }: Fault): Breach {
    const { rule, layer, tolerance } = this.binding;
    const flat = this.onPlane(shape);
    const place = spot ?? boxOfShape(shape).map((each) => Math.round(each / (10 * tolerance)));
    return {
      key: JSON.stringify([layer.id, rule.id, ids, other, place]),
      rule,
      layer: layer.id,
      ids,
      ...(other !== undefined && { other: { layer: this.binding.other.id, id: other } }),
      shape: withLayout(shape, 'XY'),
      size: given.size ?? extentOf(flat),
      amount: given.amount ?? this.#extentText(flat),
      ...(spot !== undefined && { spot }),
      ...(miss !== undefined && { miss }),
    };
  }

  /** Between a feature and one of `others`. Within one layer it is the same breach from both sides. */
  pairBreach(feature: Shaped, other: Shaped, fault: Omit<Fault, 'ids' | 'other'>): Breach {
    if (this.spansLayers) return this.breach({ ...fault, ids: [feature.id], other: other.id });
    return this.breach({ ...fault, ids: [feature, other].sort(byId).map(({ id }) => id) });
  }

  #extentText(flat: Geometry): string {
    if (area(flat) > 0) return measured(area(flat), `${this.binding.unit}²`);
    return length(flat) > 0 ? this.lengthText(length(flat)) : counted(flat.parts.length, 'point');
  }
}
