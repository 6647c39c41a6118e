import type { Geometry } from '@metes/geometry';
import type { Feature, Properties } from '@metes/model';

export interface Clipped {
  readonly geometry: Geometry | null;
  readonly properties: Properties;
  /** Set if it was copied in this page, and so has its exact values. */
  readonly original?: Feature;
}

/** Features on their way into a layer. */
export interface Clipping {
  readonly features: readonly Clipped[];
  /** Null if the text does not say, and then coordinates are taken as they are. */
  readonly crs: string | null;
  /** The CRS is only what the format prescribes, which many writers ignore. */
  readonly crsImplied?: boolean;
  readonly layer?: string;
}
