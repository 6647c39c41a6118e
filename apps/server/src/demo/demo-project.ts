import type { NewLayer } from '@metes/api/layers';
import type { NewProject } from '@metes/api/projects';
import type { Geometry } from '@metes/geometry';
import type { Properties } from '@metes/model';

export interface DemoFeature {
  readonly geometry: Geometry | null;
  readonly properties: Properties;
}

interface DemoLayer extends NewLayer {
  /** They get the keys 1, 2, 3 and so on. */
  readonly features: readonly DemoFeature[];
}

export interface DemoProject extends NewProject {
  /** The message of its first commit. */
  readonly source: string;
  /** Bottommost first. */
  readonly layers: readonly DemoLayer[];
}
