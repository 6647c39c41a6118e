import type { Need, Reader } from '@metes/edits/reader';
import { type Box, boxPolygon, type Geometry, SnapIndex } from '@metes/geometry';
import type { Feature, FeatureRef, Layer } from '@metes/model';

export type Shaped = Feature & { readonly geometry: Geometry };

export function isShaped(feature: Feature | undefined): feature is Shaped {
  return Boolean(feature?.geometry?.parts.length);
}

export type BoxNeed = Extract<Need, { box: Box }>;

/** The features of a project in one state. Boxes are in their layer's CRS. */
export interface Ground {
  /** Spares `near` a read for each box. */
  preload(needs: readonly BoxNeed[]): Promise<void>;
  /** Those whose bounds meet the box. */
  near(layer: Layer, box: Box): Promise<Shaped[]>;
  /** For a box of any size: those that meet it, or null if there are more than `most`. */
  upTo(layer: Layer, box: Box, most: number): Promise<Shaped[] | null>;
}

function contains(outer: Box, inner: Box): boolean {
  return outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3];
}

/** The ground as a reader has it. */
export class PresentGround implements Ground {
  /** All that has been looked at. A verdict holds for as long as nothing changes there. */
  readonly area: BoxNeed[] = [];
  readonly #reader: Pick<Reader, 'load' | 'featuresIn' | 'pages'>;
  readonly #loaded = new Map<string, SnapIndex<Box>>();

  constructor(reader: Pick<Reader, 'load' | 'featuresIn' | 'pages'>) {
    this.#reader = reader;
  }

  async preload(needs: readonly BoxNeed[]): Promise<void> {
    const missing = needs.filter(({ layer, box }) => !this.#boxesOf(layer).keysIn(box, (has) => contains(has, box))[0]);
    if (missing.length === 0) return;
    await this.#reader.load(missing);
    for (const need of missing) {
      this.#boxesOf(need.layer).set(need.box, boxPolygon(need.box));
      this.area.push(need);
    }
  }

  async near(layer: Layer, box: Box): Promise<Shaped[]> {
    await this.preload([{ layer: layer.id, box }]);
    return this.#reader.featuresIn(layer, box).filter(isShaped);
  }

  async upTo(layer: Layer, box: Box, most: number): Promise<Shaped[] | null> {
    this.area.push({ layer: layer.id, box });
    for await (const { features, hasMore } of this.#reader.pages(layer, box, most + 1))
      return hasMore || features.length > most ? null : features.filter(isShaped);
    return [];
  }

  #boxesOf(layer: string): SnapIndex<Box> {
    const boxes = this.#loaded.get(layer) ?? new SnapIndex<Box>();
    this.#loaded.set(layer, boxes);
    return boxes;
  }
}

/** What a commit or an edit session has done to the ground. */
export interface Difference {
  has(feature: FeatureRef): boolean;
  /** The changed features as they were, whose bounds meet the box. */
  earlierIn(layer: Layer, box: Box): Shaped[];
}

export function groundBefore(ground: Ground, difference: Difference): Ground {
  const undone = (layer: Layer, box: Box, features: readonly Shaped[]): Shaped[] => [
    ...features.filter(({ id }) => !difference.has({ layer: layer.id, id })),
    ...difference.earlierIn(layer, box),
  ];
  return {
    preload: (needs) => ground.preload(needs),
    near: async (layer, box) => undone(layer, box, await ground.near(layer, box)),
    async upTo(layer, box, most) {
      const present = await ground.upTo(layer, box, most);
      const features = present && undone(layer, box, present);
      return features && features.length <= most ? features : null;
    },
  };
}
