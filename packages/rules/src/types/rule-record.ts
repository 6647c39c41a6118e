import type { Binding } from '../binding.ts';
import type { Breach } from '../breach.ts';
import type { Shaped } from '../ground.ts';
import type { Scene } from '../scene.ts';

/** A feature of the rule's own layer before and after, each only if it counts. */
export interface Reshaping {
  readonly before?: Shaped;
  readonly after?: Shaped;
}

export interface Scenes {
  readonly before: Scene;
  readonly after: Scene;
  isChanged(feature: Shaped): boolean;
}

/** What one change may have done. */
export interface Suspicion {
  /** Each counts unless the `earlier` ones account for it. */
  readonly breaches: readonly Breach[];
  earlier(): Promise<Breach[]>;
  /** These were not there before. */
  readonly made: readonly Breach[];
}

/** The one definition of a type of rule. */
export interface RuleRecord {
  /** How far around a feature it looks, in coordinates. Without it, it looks at no other feature. */
  reach?(binding: Binding): number;
  /** Whether a feature can come to break it by a change to another, and not together with that one. */
  readonly leansOnOthers?: boolean;
  /** Gives the breaches that a feature has a part in. What it learns may serve it for the next feature of the scene. */
  finder(scene: Scene): (feature: Shaped) => Breach[] | Promise<Breach[]>;
  /** For a type whose breaches lie between features, and so are found from what a change gives up and takes. */
  suspecter?(scenes: Scenes): (change: Reshaping) => Promise<Suspicion>;
}

export function withinTolerance({ tolerance }: Binding): number {
  return tolerance;
}
