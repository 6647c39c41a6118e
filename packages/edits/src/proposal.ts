import type { Geometry } from '@metes/geometry';
import type { Delete, Feature, FeatureId, Insert, Layer, Update } from '@metes/model';
import type { Intent } from './tools/intent.ts';

/** A `split` piece takes ground from its parent; a `duplicate` is a copy. Each has its own policy per field. */
export interface Parentage {
  readonly feature: Feature;
  readonly as: 'split' | 'duplicate';
}

interface Exactness {
  /** Its vertices are those of stored features or their crossings, which the grid would only pull apart. */
  readonly exact?: boolean;
}

type ProposedUpdate = Update & Exactness;

/** It gets an id if it has none, and from its parent every value that `properties` does not name. */
export interface ProposedInsert extends Omit<Insert, 'id' | 'properties' | 'parents'>, Exactness {
  readonly id?: FeatureId;
  readonly properties?: Insert['properties'];
  readonly parent?: Parentage;
}

export type ProposedChange = ProposedInsert | ProposedUpdate | Delete;

/** What a tool wants done, before the project's rules have had their say. Geometries are in their layer's CRS. */
export interface Proposal {
  readonly label: string;
  readonly changes: readonly ProposedChange[];
  /** What gave it, if one of the tool records did. */
  readonly intent?: Intent;
}

/** A proposed change once it has an id. */
export type Step = (ProposedInsert & { readonly id: FeatureId }) | ProposedUpdate | Delete;

/** A step that gives a feature a geometry. `before` holds the vertices that it did not make. */
export interface Shaping {
  readonly step: Exclude<Step, Delete>;
  readonly layer: Layer;
  readonly before: Geometry | null;
  readonly geometry: Geometry;
}
