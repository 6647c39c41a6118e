import type { Box, Geometry } from '@metes/geometry';
import type { Delete, Feature, FeatureId, FeatureRef, Insert, Layer, Role, Transform, Update } from '@metes/model';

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
export interface ProposedInsert extends Omit<Insert, 'id' | 'properties'>, Exactness {
  readonly id?: FeatureId;
  readonly properties?: Insert['properties'];
  readonly parent?: Parentage;
}

export type ProposedChange = ProposedInsert | ProposedUpdate | Delete;

/** What a tool wants done, before the project's rules have had their say. Geometries are in their layer's CRS. */
export interface Proposal {
  readonly label: string;
  readonly changes: readonly ProposedChange[];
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

/** The features that an edit is made among, and the rules that hold there. */
export interface Surroundings {
  readonly role: Role;
  layer(id: string): Layer | undefined;
  feature(feature: FeatureRef): Feature | undefined;
  /** At least the features whose bounds meet `box`, which is in that layer's CRS. */
  featuresIn(layer: Layer, box: Box): readonly Feature[];
  transform(from: Layer, to: Layer): Transform;
  isGeographic(layer: Layer): boolean;
  newId(): string;
  /** The polygon layers whose features a changed polygon of `layer` must not overlap. */
  avoidedLayers(layer: Layer): readonly Layer[];
  /** The layers whose features gain a vertex where a new vertex lands on them. */
  readonly topologicalLayers: readonly Layer[];
}
