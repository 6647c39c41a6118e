import type { Geometry } from '@metes/geometry';
import type { Feature, FeatureRef, Field, Properties } from '@metes/model';

export interface Clipped {
  readonly geometry: Geometry | null;
  readonly properties: Properties;
  /** Set if it was copied in this page, and so has its exact values. */
  readonly original?: Feature;
  /** Set if it was copied in this project, where the commit can look up what the text does not tell. */
  readonly source?: FeatureRef;
}

/** Features on their way into a layer. */
export interface Clipping {
  readonly features: readonly Clipped[];
  /** Null if the text does not say, and then coordinates are taken as they are. */
  readonly crs: string | null;
  /** The CRS is only what the format prescribes, which many writers ignore. */
  readonly crsImplied?: boolean;
  readonly layer?: string;
  /** The types of its values, if they are not just text or JSON. */
  readonly fields?: readonly Field[];
}
